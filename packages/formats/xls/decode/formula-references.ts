import { columnLetters, quoteSheetName } from '../../../sheet/index.js';
import type { RecordReader } from './record-reader.js';

/** What a formula's tokens refer to by number. */
export interface FormulaLinks {
  /** Every tab, in order. */
  sheets: readonly string[];
  names: readonly (string | undefined)[];
  /** BIFF8's ExternSheet: a book, and a span of its sheets. */
  spans: { book: number; first: number; last: number }[];
  books: { own: boolean; addIn: boolean; names: (string | undefined)[] }[];
}

interface End {
  row: number;
  column: number;
  rowMark: string;
  columnMark: string;
}

const LAST_COLUMN = 255;

/** Reads a cell or an area: [MS-XLS] 2.5.198.105 to .111. With `origin`, the relative parts are offsets from it. */
export function readReference(
  reader: RecordReader,
  biff8: boolean,
  area: boolean,
  origin?: { row: number; column: number },
): string {
  const lastRow = biff8 ? 0xffff : 0x3fff;
  const rows = area ? [reader.u16(), reader.u16()] : [reader.u16()];
  const [first, last] = rows.map((row): End => {
    const column = biff8 ? reader.u16() : reader.u8();
    const flags = biff8 ? column : row;
    const [relativeRow, relativeColumn] = [flags & 0x8000, flags & 0x4000];
    return {
      row: (row + (origin && relativeRow ? origin.row : 0)) & lastRow,
      column: (column + (origin && relativeColumn ? origin.column : 0)) & LAST_COLUMN,
      rowMark: relativeRow ? '' : '$',
      columnMark: relativeColumn ? '' : '$',
    };
  });
  const letters = (end: End): string => end.columnMark + columnLetters(end.column);
  const digits = (end: End): string => end.rowMark + (end.row + 1);
  if (!last) return letters(first) + digits(first);
  if (first.row === 0 && last.row === lastRow) return `${letters(first)}:${letters(last)}`;
  if (first.column === 0 && last.column === LAST_COLUMN) return `${digits(first)}:${digits(last)}`;
  return `${letters(first)}${digits(first)}:${letters(last)}${digits(last)}`;
}

/** Reads the sheets of a 3-D reference, and gives them with their `!`. Nothing, if they have been deleted. */
export function readSheets(reader: RecordReader, biff8: boolean, links: FormulaLinks): string | undefined {
  const index = reader.u16();
  if (!biff8) reader.bytes(8);
  const span = biff8 ? links.spans[index] : { book: -1, first: reader.u16(), last: reader.u16() };
  const own = biff8 ? links.books[span?.book]?.own : index >= 0x8000;
  if (!own) throw new RangeError('The reference is to another workbook.');
  const names = [...new Set([links.sheets[span.first], links.sheets[span.last]])];
  if (names.some((name) => name === undefined)) return undefined;
  const joined = names.join(':');
  return `${names.every((name) => quoteSheetName(name) === name) ? joined : quoteSheetName(joined)}!`;
}

/** Reads a name through a link: one of this workbook's, or the function of an add-in. */
export function readLinkedName(reader: RecordReader, biff8: boolean, links: FormulaLinks): string | undefined {
  const index = reader.u16();
  if (biff8) {
    const book = links.books[links.spans[index]?.book];
    const number = reader.u32();
    return book?.own ? links.names[number - 1] : book?.addIn ? book.names[number - 1] : undefined;
  }
  const number = reader.bytes(22).readUInt16LE(8);
  return index >= 0x8000 ? links.names[number - 1] : undefined;
}
