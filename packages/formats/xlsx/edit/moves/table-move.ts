import { MAX_ROWS } from '../../../../core/index.js';
import { type CellRange, rangesOverlap, rangeUnion, type TableModel } from '../../../../sheet/index.js';

/** Stands for a column where a row's own height, style or page break is meant. */
export const WHOLE_ROW = -1;

/** In these columns, the cells move from one row on. */
export interface Step {
  left: number;
  right: number;
  from: number;
}

export const columnsMeet = (a: Pick<Step, 'left' | 'right'>, b: Pick<Step, 'left' | 'right'>): boolean =>
  a.left <= b.right && b.left <= a.right;

/** A table's range without its header and totals. */
export function dataOf({ range, headerRow, totalsRow }: TableModel): CellRange {
  return { ...range, top: range.top + Number(headerRow), bottom: range.bottom - Number(totalsRow) };
}

/** A table that gains or loses rows at its end, and how its sheet makes room. */
export interface TableMove {
  sheet: string;
  /** The table, for a message. */
  what: string;
  /** Its rows of data as they were. */
  data: CellRange;
  /** Its last row of data now. */
  bottom: number;
  totalsRow: boolean;
  /** How far the cells below it move: as far as its end does, unless something is in the way. */
  push: number;
  /** From the top down. The first is the table's own. */
  steps: readonly Step[];
  /** What the sheet holds besides, at its old place. */
  staying: readonly CellRange[];
  moving: readonly CellRange[];
}

/** The first row that goes when the cells of a step are drawn up. */
function gapOf({ steps, bottom, push }: TableMove, step: Step): number {
  return Math.min(step.from, step === steps[0] ? bottom + 1 : step.from + push);
}

function shift(move: TableMove, step: Step, row: number): number | undefined {
  if (row < step.from) return row < gapOf(move, step) ? row : undefined;
  return move.totalsRow && step === move.steps[0] && row === step.from ? move.bottom + 1 : row + move.push;
}

/** The new row of a cell, or nothing if it goes. */
export function movedRow(move: TableMove, row: number, column: number): number | undefined {
  const step = move.steps.find(({ left, right }) => column >= left && column <= right);
  const moved = step ? shift(move, step, row) : row;
  return moved !== undefined && moved < MAX_ROWS ? moved : undefined;
}

/** The new place of a range, or nothing if all of it goes. With `grows`, it ends where the table's data does. */
export function movedRange(move: TableMove, range: CellRange, grows = false): CellRange | undefined {
  const step = move.steps.find((step) => columnsMeet(step, range));
  if (!step) return range;
  const top = shift(move, step, range.top) ?? gapOf(move, step);
  const end = grows ? move.bottom : (shift(move, step, range.bottom) ?? gapOf(move, step) - 1);
  const bottom = range.bottom === MAX_ROWS - 1 ? range.bottom : Math.min(end, MAX_ROWS - 1);
  return top > bottom ? undefined : { ...range, top, bottom };
}

/** What a range holds beside the table's columns that does not move, and so must stay within it. */
export function stayingIn({ steps: [own], staying }: TableMove, range: CellRange): CellRange | undefined {
  const sides = [
    { ...range, right: Math.min(range.right, own.left - 1) },
    { ...range, left: Math.max(range.left, own.right + 1) },
  ].filter(({ left, right }) => left <= right);
  let found: CellRange | undefined;
  for (const other of sides.length > 0 ? staying : []) {
    if (!sides.some((side) => rangesOverlap(side, other))) continue;
    const rows = { top: Math.max(range.top, other.top), bottom: Math.min(range.bottom, other.bottom) };
    found = rangeUnion(found, { ...range, ...rows });
  }
  return found;
}
