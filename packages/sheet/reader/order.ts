import type { DecodedCell } from './cell.js';
import { checkLimit, type DecodeLimits } from './context.js';
import type { DecodedRow } from './model.js';

/** Sorts a row's cells. Of two in one place the later wins, as it does in Excel. */
export function cellsInOrder(cells: DecodedCell[]): DecodedCell[] {
  return cells.sort((a, b) => a.column - b.column).filter((cell, i) => cell.column !== cells[i + 1]?.column);
}

/** Sorts rows, and makes one of those with the same number. */
export function rowsInOrder(rows: DecodedRow[]): DecodedRow[] {
  const ordered: DecodedRow[] = [];
  const joined = new Set<DecodedRow>();
  for (const row of rows.sort((a, b) => a.row - b.row)) {
    const last = ordered.at(-1);
    if (last?.row !== row.row) {
      ordered.push(row);
      continue;
    }
    for (const cell of row.cells) last.cells.push(cell);
    last.layout ??= row.layout;
    joined.add(last);
  }
  for (const row of joined) row.cells = cellsInOrder(row.cells);
  return ordered;
}

/** Holds a whole sheet in memory to put it in order. */
export async function* sortRows(runs: AsyncIterable<DecodedRow[]>, limits: DecodeLimits): AsyncGenerator<DecodedRow[]> {
  const rows: DecodedRow[] = [];
  let cells = 0;
  for await (const run of runs) {
    for (const row of run) {
      rows.push(row);
      cells += row.cells.length || 1;
    }
    checkLimit(limits, 'cells', cells, 'A sheet that is stored out of order has too many cells to sort');
  }
  yield rowsInOrder(rows);
}
