import { type CellRange, type CellType, columnLetters, type DecodedRow } from '../sheet/index.js';
import { reportIgnoredOptions } from './ignored-options.js';
import { type OpenFile, openFile, type ReadInput } from './input/index.js';
import { checkReadOptions, headerOption, type ReadOptions } from './options.js';
import { type RowRuns, wantedRows, widenBounds } from './row-runs.js';
import { type Table, tableRuns } from './table.js';
import type { Row, SheetInfo, WorkbookInfo } from './types.js';
import { workbookInfo } from './workbook-info.js';

export interface SheetDescription extends Omit<SheetInfo, 'file'> {
  bounds: CellRange | undefined;
  headerRow: number | undefined;
  /** The rows with values below the header. */
  rowCount: number;
  /** `types` counts the column's values of each type. */
  columns: {
    letters: string;
    name: string;
    type: CellType | 'mixed' | 'empty';
    types: Partial<Record<CellType, number>>;
  }[];
  /** The first rows below the header. */
  rows: Row[];
}

async function describeSheet(
  { context: { warnings } }: OpenFile,
  sheet: OpenFile['sheets'][number],
  options: ReadOptions,
  shown: number,
): Promise<SheetDescription> {
  const { name, index, visibility } = sheet;
  let bounds: CellRange | undefined;
  async function* measured(): RowRuns {
    for await (const run of wantedRows(sheet, await sheet.statedBounds(), options, warnings)) {
      bounds = widenBounds(bounds, run);
      yield run;
    }
  }
  const counts: Partial<Record<CellType, number>>[] = [];
  const first: DecodedRow[] = [];
  let rowCount = 0;
  let table: Table | undefined;
  for await (const run of tableRuns(measured(), { sheet: name, header: headerOption(options), warnings })) {
    table = run.table;
    for (const row of run.rows) {
      if (rowCount++ < shown) first.push(row);
      for (const { column, type } of row.cells as Row) {
        counts[column] ??= {};
        counts[column][type] = (counts[column][type] ?? 0) + 1;
      }
    }
  }
  const columns = (table?.columns ?? []).map(({ column, name }) => {
    const types = counts[column] ?? {};
    const [type = 'empty', other] = Object.keys(types) as (CellType | undefined)[];
    return { letters: columnLetters(column), name, type: other ? 'mixed' : type, types } as const;
  });
  const headerRow = table && table.headerRow >= 0 ? table.headerRow : undefined;
  return {
    name,
    index,
    visibility,
    bounds,
    headerRow,
    rowCount,
    columns,
    rows: first.map(({ cells }) => cells as Row),
  };
}

/** Goes through a file in flat memory, and keeps `shown` rows of each sheet. */
export async function describeWorkbook(
  input: ReadInput,
  options: ReadOptions,
  shown: number,
): Promise<WorkbookInfo & { sheets: SheetDescription[] }> {
  checkReadOptions(options);
  const opened = await openFile(input, options);
  reportIgnoredOptions(options, [opened], opened.context.warnings);
  try {
    const sheets: SheetDescription[] = [];
    for (const sheet of opened.sheets) sheets.push(await describeSheet(opened, sheet, options, shown));
    return { ...workbookInfo(opened), sheets };
  } finally {
    await opened.close();
  }
}
