import { checkLimit, type DecodedRow, parseAddress, rowsInOrder } from '../sheet/index.js';
import { columnBatches } from './column-batches.js';
import { reportIgnoredOptions } from './ignored-options.js';
import { listInputs, type OpenFile, openFile, type ReadInput, releaseInputs } from './input/index.js';
import { checkReadOptions, headerOption, type ReadOptions } from './options.js';
import { quickBounds, wantedRows, widenBounds } from './row-runs.js';
import { Table } from './table.js';
import type { Cell, LoadedSheet, LoadedWorkbook, Row } from './types.js';
import { workbookInfo } from './workbook-info.js';

/** An object has a key for each column, also where its row is empty. So many take the memory of one loaded cell. */
const KEYS_IN_A_CELL = 8;

function findCell(rows: readonly Row[], address: string): Cell | undefined {
  const { row, column } = parseAddress(address);
  let [low, high] = [0, rows.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle][0].row < row) low = middle + 1;
    else high = middle;
  }
  return rows[low]?.find((cell) => cell.row === row && cell.column === column);
}

/** `count` hears of the cells as they come. */
async function loadSheet(
  { file, context: { limits, warnings } }: OpenFile,
  sheet: OpenFile['sheets'][number],
  options: ReadOptions,
  count: (cells: number) => void,
): Promise<LoadedSheet> {
  const { name, index, visibility } = sheet;
  const stated = await (options.metadataOnly ? quickBounds(sheet) : sheet.statedBounds());
  const stored: DecodedRow[] = [];
  for await (const run of wantedRows(sheet, stated, options, warnings)) {
    for (const row of run) stored.push(row);
    count(run.reduce((sum, { cells }) => sum + cells.length, 0));
  }
  const decoded = rowsInOrder(stored);
  const rows = decoded.map(({ cells }) => cells as Row);
  let table: Table | undefined;
  const asTable = (): { table: Table; rows: DecodedRow[] } => {
    table ??= new Table(decoded, { sheet: name, header: headerOption(options), warnings });
    return { table, rows: table.below(decoded) };
  };
  return {
    file,
    name,
    index,
    visibility,
    bounds: options.metadataOnly ? stated : widenBounds(undefined, decoded),
    rows,
    styled: true,
    cell: (address) => findCell(rows, address),
    objects() {
      const run = asTable();
      const keys = run.rows.length * run.table.columns.length;
      const what = `"${name}" is for openWorkbook to stream, as its objects would have ${keys} keys, the memory of too many cells`;
      checkLimit(limits, 'cells', Math.floor(keys / KEYS_IN_A_CELL), what);
      return run.rows.map((row) => run.table.toObject(row));
    },
    batches: (context) => columnBatches([asTable()], context),
  };
}

/**
 * Loads a workbook, or each of several. XLSX, XLSM, XLS, Excel 2003 XML and CSV are told apart by their content.
 *
 * @example
 * const { sheets } = await readWorkbook('orders.xlsx');
 * sheets[0].cell('B2')?.value;
 */
export function readWorkbook(input: ReadInput, options?: ReadOptions): Promise<LoadedWorkbook>;
export function readWorkbook(inputs: readonly ReadInput[], options?: ReadOptions): Promise<LoadedWorkbook[]>;
export async function readWorkbook(
  input: ReadInput | readonly ReadInput[],
  options: ReadOptions = {},
): Promise<LoadedWorkbook | LoadedWorkbook[]> {
  const inputs = listInputs(input);
  const workbooks: LoadedWorkbook[] = [];
  let cells = 0;
  try {
    checkReadOptions(options);
    for (const each of inputs) {
      const opened = await openFile(each, options);
      reportIgnoredOptions(options, [opened], opened.context.warnings);
      const { file, context } = opened;
      const count = (more: number): void => {
        cells += more;
        checkLimit(
          context.limits,
          'cells',
          cells,
          `${file ?? 'The file'} is for openWorkbook to stream, as it has too many cells to load`,
        );
      };
      const sheets: LoadedSheet[] = [];
      try {
        for (const sheet of opened.sheets) sheets.push(await loadSheet(opened, sheet, options, count));
      } finally {
        await opened.close();
      }
      workbooks.push(Object.assign(workbookInfo(opened), { sheets }));
    }
  } finally {
    releaseInputs(inputs);
  }
  return Array.isArray(input) ? workbooks : workbooks[0];
}
