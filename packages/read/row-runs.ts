import type { Warnings } from '../core/index.js';
import { attempt, type CellRange, type DecodedRow, type DecodedSheet, formatRange } from '../sheet/index.js';
import type { ReadOptions } from './options.js';

export type RowRuns = AsyncIterable<DecodedRow[]>;

export function hasValues({ cells }: DecodedRow): boolean {
  return cells.some((cell) => cell.type !== 'blank');
}

/** Stops reading after so many rows with values. */
export async function* limitRows(runs: RowRuns, limit = Infinity): RowRuns {
  if (limit === Infinity) return yield* runs;
  let left = limit;
  if (left === 0) return;
  for await (const run of runs) {
    const last = run.findIndex((row) => hasValues(row) && --left === 0);
    yield last < 0 ? run : run.slice(0, last + 1);
    if (last >= 0) return;
  }
}

/** Widens bounds to hold these rows' cells. */
export function widenBounds(bounds: CellRange | undefined, rows: readonly DecodedRow[]): CellRange | undefined {
  let { top = Infinity, left = Infinity, bottom = -1, right = -1 } = bounds ?? {};
  for (const { row, cells } of rows) {
    if (cells.length === 0) continue;
    top = Math.min(top, row);
    bottom = Math.max(bottom, row);
    left = Math.min(left, cells[0].column);
    right = Math.max(right, cells[cells.length - 1].column);
  }
  return bottom < 0 ? undefined : { top, left, bottom, right };
}

/** The bounds for `metadataOnly`. Writers that stream state none, or a single cell, and then only the cells can tell. */
export async function quickBounds(sheet: DecodedSheet): Promise<CellRange | undefined> {
  const stated = await sheet.statedBounds();
  if (stated && (stated.bottom > stated.top || stated.right > stated.left)) return stated;
  let bounds: CellRange | undefined;
  for await (const run of sheet.rows(false)) bounds = widenBounds(bounds, run);
  return bounds;
}

/** The rows that the options ask for. Cells outside the stated bounds are read like any others, and reported. */
export async function* wantedRows(
  sheet: DecodedSheet,
  stated: CellRange | undefined,
  options: ReadOptions,
  warnings: Warnings,
): RowRuns {
  let unchecked = stated;
  for await (const run of limitRows(sheet.rows(false), options.metadataOnly ? 0 : options.limit)) {
    const found = unchecked && widenBounds(undefined, run);
    if (unchecked && found && (found.bottom > unchecked.bottom || found.right > unchecked.right)) {
      const range = unchecked;
      const message = `The file says that the sheet covers ${attempt(() => formatRange(range))}, but it has cells outside that range.`;
      warnings.add('FILE_ODDITY', message, { sheet: sheet.name, topic: 'bounds' });
      unchecked = undefined;
    }
    if (run.length > 0) yield run;
  }
}
