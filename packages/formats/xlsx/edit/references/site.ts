import { MAX_COLUMNS, MAX_ROWS } from '../../../../core/index.js';
import type { CellRange, ReferenceEnd } from '../../../../sheet/index.js';

/**
 * What a reference is for. One cell in a `list`, such as a name or a chart's series, is all of a table that has one row.
 * An `area` is what a rule, a filter or a pivot table covers. A `fixed` range, such as a merge, only ever moves.
 */
export type Usage = 'formula' | 'list' | 'area' | 'fixed';

/** Where a formula stands. `what` starts a message, as in "A chart". */
export interface Site {
  what: string;
  /** The old name of the sheet that its bare references mean. */
  sheet?: string;
  /** Its cell, or the cells that it is repeated in. */
  at?: CellRange;
  usage?: Usage;
}

/** What becomes of a reference. The texts go on from "has the formula, which". */
export interface Outcome {
  /** Absent where its cells are gone. */
  range: CellRange | undefined;
  /** Why it may no longer mean what it did. */
  doubt?: string;
  /** Why the edit must be refused. */
  missing?: { code: 'UNKNOWN_SHEET' | 'UNKNOWN_TABLE' | 'UNKNOWN_COLUMN'; what: string };
}

export function rangeOfEnds([first, last = first]: readonly ReferenceEnd[]): CellRange {
  return {
    top: Math.min(first.row ?? 0, last.row ?? 0),
    bottom: Math.max(first.row ?? MAX_ROWS - 1, last.row ?? 0),
    left: Math.min(first.column ?? 0, last.column ?? 0),
    right: Math.max(first.column ?? MAX_COLUMNS - 1, last.column ?? 0),
  };
}

/** A reference to this range, with the `$` marks of an old one. */
export function endsOfRange(range: CellRange, old: readonly ReferenceEnd[]): ReferenceEnd[] {
  const end = (like: ReferenceEnd, row: number, column: number): ReferenceEnd => ({
    ...like,
    row: like.row === undefined ? undefined : row,
    column: like.column === undefined ? undefined : column,
  });
  const first = end(old[0], range.top, range.left);
  return old.length === 1 && range.top === range.bottom
    ? [first]
    : [first, end(old[1] ?? old[0], range.bottom, range.right)];
}
