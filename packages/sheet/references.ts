import { aString, describeValue, MAX_COLUMNS, MAX_ROWS, RowcastError } from '../core/index.js';

/** A cell's position, from zero. */
export interface CellPosition {
  row: number;
  column: number;
}

/** A position with the `$` marks of an A1 address. */
export interface CellReference extends CellPosition {
  absoluteRow: boolean;
  absoluteColumn: boolean;
}

/** A block of cells, from zero, with both ends included. */
export interface CellRange {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

function checkIndex(what: string, index: number, limit: number): void {
  if (Number.isInteger(index) && index >= 0 && index < limit) return;
  throw new RowcastError(
    'INVALID_ADDRESS',
    `A ${what} must be a whole number from 0 to ${limit - 1}, not ${describeValue(index)}.`,
  );
}

export function checkPosition(row: number, column: number): void {
  checkIndex('row', row, MAX_ROWS);
  checkIndex('column', column, MAX_COLUMNS);
}

/** `0` gives `A`, `27` gives `AB`. */
export function columnLetters(column: number): string {
  checkIndex('column', column, MAX_COLUMNS);
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return letters;
}

/** `A` gives `0`, `AB` gives `27`. */
export function columnIndex(letters: string): number {
  let number = 0;
  if (typeof letters === 'string' && /^[a-z]{1,3}$/i.test(letters)) {
    for (let i = 0; i < letters.length; i++) number = number * 26 + (letters.charCodeAt(i) & 31);
  }
  if (number >= 1 && number <= MAX_COLUMNS) return number - 1;
  throw new RowcastError('INVALID_ADDRESS', `${describeValue(letters)} is not a column. Columns run from A to XFD.`);
}

/** `(0, 1)` gives `B1`. */
export function toAddress(
  row: number,
  column: number,
  marks: { absoluteRow?: boolean; absoluteColumn?: boolean } = {},
): string {
  checkIndex('row', row, MAX_ROWS);
  return `${marks?.absoluteColumn ? '$' : ''}${columnLetters(column)}${marks?.absoluteRow ? '$' : ''}${row + 1}`;
}

/** Reads `B1` or `$B$1`. */
export function parseAddress(address: string): CellReference {
  const match = typeof address === 'string' ? /^(\$?)([a-z]{1,3})(\$?)([1-9]\d{0,6})$/i.exec(address) : null;
  if (!match || Number(match[4]) > MAX_ROWS) {
    throw new RowcastError(
      'INVALID_ADDRESS',
      `${describeValue(address)} is not a cell address. Addresses run from A1 to XFD${MAX_ROWS}.`,
    );
  }
  return {
    row: Number(match[4]) - 1,
    column: columnIndex(match[2]),
    absoluteRow: match[3] === '$',
    absoluteColumn: match[1] === '$',
  };
}

/** Gives `A1:C3`, or `A1` for a single cell. */
export function formatRange(range: CellRange, absolute = false): string {
  const marks = { absoluteRow: absolute, absoluteColumn: absolute };
  const first = toAddress(range.top, range.left, marks);
  const last = toAddress(range.bottom, range.right, marks);
  return first === last ? first : `${first}:${last}`;
}

/** Reads `A1:C3` with its corners in any order, `A1`, whole columns (`B:D`) or whole rows (`2:5`). */
export function parseRange(text: string): CellRange {
  const ends = typeof text === 'string' ? text.split(':') : [];
  if (ends.length < 1 || ends.length > 2) {
    throw new RowcastError('INVALID_ADDRESS', `${describeValue(text)} is not a range such as A1:C3, B:D or 2:5.`);
  }
  if (ends.length === 2 && ends.every((end) => /^\$?[a-z]+$/i.test(end))) {
    return parseRange(`${ends[0]}1:${ends[1]}${MAX_ROWS}`);
  }
  if (ends.length === 2 && ends.every((end) => /^\$?\d+$/.test(end))) return parseRange(`A${ends[0]}:XFD${ends[1]}`);
  const first = parseAddress(ends[0]);
  const last = parseAddress(ends[ends.length - 1]);
  return {
    top: Math.min(first.row, last.row),
    left: Math.min(first.column, last.column),
    bottom: Math.max(first.row, last.row),
    right: Math.max(first.column, last.column),
  };
}

export function rangesOverlap(a: CellRange, b: CellRange): boolean {
  return a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right;
}

export function rangeContains(range: CellRange, row: number, column: number): boolean {
  return row >= range.top && row <= range.bottom && column >= range.left && column <= range.right;
}

/** The smallest range that holds both. */
export function rangeUnion(a: CellRange | undefined, b: CellRange): CellRange {
  if (!a) return { ...b };
  return {
    top: Math.min(a.top, b.top),
    left: Math.min(a.left, b.left),
    bottom: Math.max(a.bottom, b.bottom),
    right: Math.max(a.right, b.right),
  };
}

/** Whether Excel would read the text as an A1 or R1C1 reference. */
export function looksLikeReference(text: string): boolean {
  return /^(?:[a-z]{1,3}\d+|r\d*c\d*|[rc]\d*)$/i.test(text);
}

/** A sheet's name as a formula spells it: `Data` stays, `My data` becomes `'My data'`. */
export function quoteSheetName(name: string): string {
  aString(name, "A sheet's name");
  const bare =
    /^[\p{L}_][\p{L}\p{N}_.]*$/u.test(name) && !looksLikeReference(name) && !/^(?:true|false|[rc]\d.*)$/i.test(name);
  return bare ? name : `'${name.replaceAll("'", "''")}'`;
}
