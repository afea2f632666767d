import { type Check, invalidOption, MAX_TEXT_LENGTH } from '../../core/index.js';
import { cutText } from '../names.js';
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

/** One note for a cell, row by row. Those that share a cell are joined. */
export function notesInOrder(notes: readonly NoteModel[] = []): NoteModel[] {
  const list: NoteModel[] = [];
  for (const { row, column, text: given } of notes.toSorted((a, b) => a.row - b.row || a.column - b.column)) {
    const text = given.replace(/\r\n?/g, '\n');
    const last = list.at(-1);
    if (last?.row === row && last.column === column) last.text = cutText(`${last.text}\n\n${text}`, MAX_TEXT_LENGTH);
    else list.push({ row, column, text });
  }
  return list;
}
