import { MAX_COLUMNS, MAX_ROWS } from '../../core/index.js';
import { type CellPosition, columnLetters } from '../references.js';
import { matchAt, type ReferenceEnd, type ReferenceToken } from './tokens.js';

/** What would make the text so far the start of a name, a function, a table or a sheet. */
const ENDS_HERE = String.raw`(?![\p{L}\p{N}\p{M}_.\\?(\[!])`;
const A1_END = new RegExp(String.raw`(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)(\d{1,7}))?${ENDS_HERE}`, 'uy');
const R1C1_END = new RegExp(
  String.raw`(?:([Rr])(?:(\d+)|\[([+-]?\d+)\])?)?(?:([Cc])(?:(\d+)|\[([+-]?\d+)\])?)?${ENDS_HERE}`,
  'uy',
);

interface ReadEnd {
  end: ReferenceEnd;
  next: number;
  wrapped: boolean;
}

function onSheet({ row = 0, column = 0 }: ReferenceEnd): boolean {
  return row >= 0 && row < MAX_ROWS && column >= 0 && column < MAX_COLUMNS;
}

function readA1End(text: string, start: number): ReadEnd | undefined {
  const match = matchAt(A1_END, text, start);
  if (!match?.[0]) return undefined;
  const [whole, columnMark, letters, rowMark, digits] = match;
  let column = 0;
  for (let i = 0; i < (letters?.length ?? 0); i++) column = column * 26 + (letters.charCodeAt(i) & 31);
  const end = {
    row: digits ? Number(digits) - 1 : undefined,
    column: letters ? column - 1 : undefined,
    absoluteRow: rowMark === '$',
    absoluteColumn: columnMark === '$',
  };
  return onSheet(end) ? { end, next: start + whole.length, wrapped: false } : undefined;
}

function readR1C1End(text: string, start: number, at: CellPosition): ReadEnd | undefined {
  const match = matchAt(R1C1_END, text, start);
  if (!match?.[0]) return undefined;
  const [whole, r, row, down = 0, c, column, across = 0] = match;
  const end = {
    row: r ? (row ? Number(row) - 1 : at.row + Number(down)) : undefined,
    column: c ? (column ? Number(column) - 1 : at.column + Number(across)) : undefined,
    absoluteRow: row !== undefined,
    absoluteColumn: column !== undefined,
  };
  const wrapped = !onSheet(end);
  if (end.row !== undefined) end.row &= MAX_ROWS - 1;
  if (end.column !== undefined) end.column &= MAX_COLUMNS - 1;
  return { end, next: start + whole.length, wrapped };
}

function shapeOf(end: ReferenceEnd): 'rows' | 'columns' | 'cells' {
  if (end.column === undefined) return 'rows';
  return end.row === undefined ? 'columns' : 'cells';
}

/** Reads a cell, a range, or whole rows or columns: in R1C1 notation as seen from `at`, or without `at` in A1. */
export function readReference(text: string, start: number, at?: CellPosition): ReferenceToken | undefined {
  const first = at ? readR1C1End(text, start, at) : readA1End(text, start);
  if (!first) return undefined;
  if (text[first.next] === ':') {
    const last = at ? readR1C1End(text, first.next + 1, at) : readA1End(text, first.next + 1);
    if (last && shapeOf(last.end) === shapeOf(first.end)) {
      const wrapped = first.wrapped || last.wrapped;
      return { kind: 'reference', text: text.slice(start, last.next), ends: [first.end, last.end], wrapped };
    }
  }
  const isCell = shapeOf(first.end) === 'cells';
  if (!isCell && !at) return undefined;
  const ends = isCell ? [first.end] : [first.end, first.end];
  return { kind: 'reference', text: text.slice(start, first.next), ends, wrapped: first.wrapped };
}

function a1End({ row, column, absoluteRow, absoluteColumn }: ReferenceEnd): string {
  const letters = column === undefined ? '' : (absoluteColumn ? '$' : '') + columnLetters(column);
  return row === undefined ? letters : letters + (absoluteRow ? '$' : '') + (row + 1);
}

/** Gives `#REF!` for a reference that is off the sheet. */
export function printA1(ends: readonly ReferenceEnd[]): string {
  if (!ends.every(onSheet)) return '#REF!';
  return ends.length === 1 ? a1End(ends[0]) : `${a1End(ends[0])}:${a1End(ends[1])}`;
}

function r1c1Part(letter: string, index: number | undefined, absolute: boolean, origin: number): string {
  if (index === undefined) return '';
  if (absolute) return letter + (index + 1);
  return index === origin ? letter : `${letter}[${index - origin}]`;
}

export function printR1C1(ends: readonly ReferenceEnd[], at: CellPosition): string {
  const [first, last] = ends.map(
    (end) => r1c1Part('R', end.row, end.absoluteRow, at.row) + r1c1Part('C', end.column, end.absoluteColumn, at.column),
  );
  return last === undefined || (last === first && shapeOf(ends[0]) !== 'cells') ? first : `${first}:${last}`;
}
