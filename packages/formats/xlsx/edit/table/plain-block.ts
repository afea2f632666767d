import {
  addsUpColumn,
  attempt,
  type CellPosition,
  type CellRange,
  columnLetters,
  type DecodedCell,
  type DecodedSheet,
  type TableModel,
} from '../../../../sheet/index.js';

/** So many of a sheet's first rows may be its header. */
const HEAD_ROWS = 20;
const PLAIN = { filter: false, bandedRows: false, bandedColumns: false, firstColumn: false, lastColumn: false };

async function* rowsOf(sheet: DecodedSheet, top: number): AsyncGenerator<DecodedCell[]> {
  for await (const rows of sheet.rows(false))
    for (const { row, cells } of rows) if (row >= top && cells.length > 0) yield cells;
}

/** A row's cells in groups of neighbours. */
function runsIn(cells: readonly DecodedCell[]): DecodedCell[][] {
  const runs: DecodedCell[][] = [];
  for (const [index, cell] of cells.entries()) {
    if (cells[index - 1]?.column === cell.column - 1) runs[runs.length - 1].push(cell);
    else runs.push([cell]);
  }
  return runs;
}

/** The first of the runs of cells with the most text in them, or the run from a given corner. */
async function headerOf(sheet: DecodedSheet, corner: CellPosition | undefined): Promise<DecodedCell[]> {
  const texts = (run: DecodedCell[]): number => run.filter(({ type }) => type === 'text').length;
  let best: DecodedCell[] = [];
  let seen = 0;
  for await (const cells of rowsOf(sheet, corner?.row ?? 0)) {
    if (corner)
      return runsIn(cells.filter(({ row, column }) => row === corner.row && column >= corner.column))[0] ?? [];
    for (const run of runsIn(cells)) if (texts(run) > texts(best)) best = run;
    if (++seen === HEAD_ROWS) break;
  }
  return best;
}

/**
 * Finds the data on a sheet without an Excel table, and describes it as one. It ends at a row of totals, or at a gap
 * after which no full row follows. Without `hasHeader`, its columns are named by their letters.
 */
export async function findPlainBlock(
  sheet: DecodedSheet,
  given?: CellPosition,
  hasHeader = true,
): Promise<TableModel | undefined> {
  const filter = hasHeader && !given ? (await sheet.layout()).filter : undefined;
  const corner = filter ? { row: filter.top, column: filter.left } : given;
  const header = hasHeader ? await headerOf(sheet, corner) : [];
  const headerRow = header.length > 0;
  const { row: top, column: left } = header[0] ?? corner ?? { row: 0, column: 0 };
  const range: CellRange = { top, left, bottom: top - Number(!headerRow), right: left + header.length - 1 };
  let totalsRow = false;
  for await (const all of rowsOf(sheet, range.bottom + 1)) {
    const cells = all.filter(({ column }) => column >= left && (!headerRow || column <= range.right));
    if (cells.length === 0) continue;
    const { row } = cells[0];
    const follows = row === range.bottom + 1;
    const addsUp = cells.some((cell) => cell.formula && attempt(() => addsUpColumn(cell.formula ?? '', cell)));
    if (!follows && (addsUp || (headerRow && cells.length * 2 <= header.length))) break;
    range.bottom = row;
    range.right = Math.max(range.right, cells[cells.length - 1].column);
    totalsRow = addsUp;
    if (totalsRow) break;
  }
  if (range.right < left) return undefined;
  // Like a table, it has a row of data even when it is empty.
  range.bottom = Math.max(range.bottom, top + Number(headerRow));
  const columns = Array.from({ length: range.right - left + 1 }, (_, index) => ({
    name: header[index]?.text ?? columnLetters(left + index),
  }));
  return { name: '', range, columns, headerRow, totalsRow, ...PLAIN };
}
