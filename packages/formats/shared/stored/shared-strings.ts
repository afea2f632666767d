import { describeValue } from '../../../core/index.js';
import {
  type CellDetail,
  type CellFormat,
  type CellPosition,
  columnLetters,
  DecodedCell,
  damagedFile,
  type RichRun,
} from '../../../sheet/index.js';

export interface SharedStrings {
  texts: string[];
  /** The pieces of those that are rich text, by index. */
  runs: Map<number, RichRun[]>;
}

export function sharedStringCell(
  strings: SharedStrings,
  index: number,
  { sheet, row, column }: CellPosition & { sheet: string },
  format: CellFormat,
  detail?: CellDetail,
): DecodedCell {
  const text = strings.texts[index];
  if (text === undefined) {
    const letters = columnLetters(column);
    const fault = `${letters}${row + 1} of ${describeValue(sheet)} is shared string ${index}, and there are ${strings.texts.length}`;
    throw damagedFile(fault, { sheet, row, column: letters });
  }
  const runs = strings.runs.size === 0 ? undefined : strings.runs.get(index);
  return new DecodedCell(row, column, 'text', text, format, runs ? { ...detail, runs } : detail);
}
