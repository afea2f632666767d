import { widenBounds } from '../read/index.js';
import { type CellRange, type DecodedRow, rangeUnion } from '../sheet/index.js';
import type { FlowSheet } from './flow.js';

/** The smallest range that holds a sheet's values. `see` is shown every run of rows on the way. */
export async function valueBounds(sheet: FlowSheet, see?: (run: DecodedRow[]) => void): Promise<CellRange | undefined> {
  let bounds: CellRange | undefined;
  for await (const run of sheet.rows()) {
    see?.(run);
    bounds = widenBounds(
      bounds,
      run.map(({ row, cells }) => ({ row, cells: cells.filter(({ type }) => type !== 'blank') })),
    );
  }
  return bounds;
}

/** The same with the merges, whose other cells have no values. */
export async function usedBounds(sheet: FlowSheet): Promise<CellRange | undefined> {
  return sheet.layout.merges.reduce<CellRange | undefined>(rangeUnion, await valueBounds(sheet));
}
