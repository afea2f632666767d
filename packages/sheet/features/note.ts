import { type Check, invalidOption, MAX_TEXT_LENGTH } from '../../core/index.js';
import type { CellPosition } from '../references.js';
import { aText } from './feature-checks.js';

/** Text that shows while the pointer is on a cell. */
export interface NoteModel extends CellPosition {
  text: string;
}

/** A note holds as much text as a cell. */
export const checkNoteText: Check = (value, name) => {
  aText(MAX_TEXT_LENGTH)(value, name);
  if (value === '') invalidOption(name, 'a string that is not empty', value);
};
