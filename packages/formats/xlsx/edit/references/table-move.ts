import type { CellRange, ReferenceEnd } from '../../../../sheet/index.js';

/** A table whose last row of data moves. */
export interface TableMove {
  sheet: string;
  /** Its rows of data as they were. */
  data: CellRange;
  bottom: number;
  totalsRow: boolean;
}

/**
 * What a reference stands in. A `row` formula is repeated down the table, so its relative rows mean "this row". An
 * `area` is what a chart shows or a rule covers, where one cell is all of a table that has one row.
 */
export type Usage = 'formula' | 'row' | 'area' | 'print';

/** A reference that covered a table's data, or lay in its totals row, follows it. `row` is that of a cell's formula. */
export function moveEnds(
  ends: readonly ReferenceEnd[],
  move: TableMove,
  usage: Usage,
  row?: number,
): readonly ReferenceEnd[] {
  const [first, last = first] = ends;
  const { data, bottom, totalsRow } = move;
  if (first.row === undefined || last.row === undefined || first.column === undefined || last.column === undefined)
    return ends;
  const within = first.column >= data.left && last.column <= data.right;
  const touches = first.column <= data.right && last.column >= data.left;
  if (!(usage === 'print' ? touches : within)) return ends;
  // Beside the table too, a formula may mean its own row.
  if (!last.absoluteRow && (usage === 'row' || last.row === row)) return ends;
  const inTotals = totalsRow && last.row === data.bottom + 1;
  if (inTotals && first.row === last.row) return ends.map((end) => ({ ...end, row: bottom + 1 }));
  if (first.row > data.top || (ends.length === 1 && usage !== 'area')) return ends;
  if (usage === 'print' && last.row >= data.bottom)
    return [first, { ...last, row: Math.max(last.row, bottom + Number(totalsRow)) }];
  if (!inTotals && last.row !== data.bottom) return ends;
  return [first, { ...last, row: bottom + Number(inTotals) }];
}
