import { describeValue, RowcastError } from '../../core/index.js';
import {
  type CellRange,
  expandTableReferences,
  formatRange,
  NameSet,
  normalizeFormula,
  rangesOverlap,
  tableColumnsIn,
  tableStyleName,
  toAddress,
} from '../../sheet/index.js';
import { toRange } from '../addresses.js';
import { type StoredRow, storeResult, textOf, typed } from '../cells/index.js';
import { checkNewTableName, takenNames } from '../names.js';
import { overlapError, type PlacedColumn, type PlacedTable, type SheetState } from '../state/index.js';
import { checkTableOptions, type TableColumn, type TableOptions } from './table-options.js';
import { writeFrom, writeRow } from './write-cells.js';

function invalidTable(sheet: SheetState, range: CellRange, fault: string): RowcastError {
  return new RowcastError('INVALID_OPTION', `The table at ${formatRange(range)} ${fault}.`, { sheet: sheet.name });
}

/** A single cell is the corner of a table as large as its columns and data. */
function measure(
  sheet: SheetState,
  given: CellRange,
  { columns = [], data = [] }: TableOptions,
  frame: number,
): CellRange {
  const width = data.reduce((widest, row) => Math.max(widest, row.length), columns.length || 1);
  const height = frame + (data.length || 1);
  const needed = toRange({ row: given.top, column: given.left, across: width - 1, down: height - 1 });
  if (given.top === given.bottom && given.left === given.right) return needed;
  if (needed.bottom <= given.bottom && needed.right <= given.right) return given;
  throw invalidTable(sheet, given, `needs ${formatRange(needed)} for its header, totals and at least one row of data`);
}

function placeColumn(sheet: SheetState, given: TableColumn, range: CellRange): PlacedColumn {
  const { styles } = sheet.book;
  const { numberFormat, formula, header, total, totalLabel } = given;
  const style = styles.idOf(given.style);
  return {
    header,
    total,
    totalLabel,
    headerStyle: styles.idOf(given.headerStyle),
    style: numberFormat === undefined ? style : styles.merge(style, styles.idOf({ numberFormat })),
    formula: formula === undefined ? undefined : normalizeFormula(formula),
    totalValue: storeResult(given.totalValue, sheet.book, { row: range.bottom, column: range.left }),
  };
}

function checkHeaders(sheet: SheetState, { model, columns }: PlacedTable): void {
  const given = new NameSet();
  for (const { header } of columns) {
    if (header !== undefined && given.claim(header) !== header) {
      throw invalidTable(sheet, model.range, `has the header ${describeValue(header)} twice. Rename one`);
    }
  }
  const { top, left } = model.range;
  const cells = model.headerRow ? sheet.cells.row(top)?.values : undefined;
  const names = columns.map(({ header }, index) => header ?? textOf(cells?.[left + index]));
  // The formulas are checked when saving if a header is still to come, or if they reach into other tables.
  if (!names.every((name) => name !== undefined)) return;
  const table = { sheet: sheet.name, table: { ...model, columns: names.map((name) => ({ name })) } };
  for (const { formula } of columns) {
    if (formula && tableColumnsIn(formula).every((named) => (named.table ?? model.name) === model.name)) {
      expandTableReferences(formula, { sheet: sheet.name, row: top, column: left }, [table]);
    }
  }
}

function freeName(sheet: SheetState): string {
  const taken = new NameSet(takenNames(sheet.book));
  let number = 1;
  while (taken.has(`Table${number}`)) number++;
  return `Table${number}`;
}

function writeCells(sheet: SheetState, { model, columns }: PlacedTable, data: TableOptions['data']): void {
  const { top, left, bottom } = model.range;
  const headerOpen = model.headerRow && top >= sheet.cells.firstOpenRow;
  const first = top + Number(model.headerRow);
  if (!headerOpen && !data) return;
  writeFrom(sheet, headerOpen ? top : first, () => {
    for (const [index, row] of data?.entries() ?? []) writeRow(sheet, first + index, left, row);
    if (!headerOpen) return;
    // A converter for String must not rename a column.
    writeRow(
      sheet,
      top,
      left,
      columns.map(({ header }) => header && typed(header, 'text')),
    );
    for (const column of columns) column.header = undefined;
  });
  if (data) sheet.nextRow = Math.max(sheet.nextRow, bottom + 1);
}

export function addTable(sheet: SheetState, given: CellRange, options: TableOptions): void {
  checkTableOptions(options, '');
  const columns = (options.columns ?? []).map((column) => (typeof column === 'string' ? { header: column } : column));
  const hasTotals = columns.some(({ total, totalLabel }) => (total ?? totalLabel) !== undefined);
  const {
    header: headerRow = true,
    totals: totalsRow = hasTotals,
    autofilter = headerRow,
    name = freeName(sheet),
  } = options;
  const range = measure(sheet, given, options, Number(headerRow) + Number(totalsRow));
  if (hasTotals && !totalsRow) throw invalidTable(sheet, range, 'has totals in its columns, but totals is false');
  if (autofilter && !headerRow) throw invalidTable(sheet, range, 'cannot have a filter without a header');
  checkNewTableName(sheet.book, name);
  sheet.areas.checkRoom({ kind: 'table', range }, sheet.name);
  if (sheet.filter && rangesOverlap(sheet.filter, range))
    throw overlapError(sheet.name, 'table', range, 'filter', sheet.filter);

  const {
    style = 'Medium 9',
    bandedRows = true,
    bandedColumns = false,
    firstColumn = false,
    lastColumn = false,
  } = options;
  const look = { style: tableStyleName(style), bandedRows, bandedColumns, firstColumn, lastColumn };
  const table: PlacedTable = {
    model: { name, range, headerRow, totalsRow, filter: autofilter, ...look },
    columns: Array.from({ length: range.right - range.left + 1 }, (_, index) =>
      placeColumn(sheet, columns[index] ?? {}, range),
    ),
  };
  checkHeaders(sheet, table);
  checkTotalsRow(sheet, table, sheet.cells.row(range.bottom));
  // It takes its place first, so that its own data cannot put an array formula there.
  const area = { kind: 'table', range } as const;
  sheet.areas.add(area);
  try {
    writeCells(sheet, table, options.data);
  } catch (error) {
    sheet.areas.remove(area);
    throw error;
  }
  sheet.tables.push(table);
}

/** Throws if a total would replace a value. */
export function checkTotalsRow(sheet: SheetState, { model, columns }: PlacedTable, row: StoredRow | undefined): void {
  const { range } = model;
  const taken = columns.findIndex(
    ({ total, totalLabel }, index) =>
      (total ?? totalLabel) !== undefined && row?.values[range.left + index] !== undefined,
  );
  if (taken < 0) return;
  throw new RowcastError(
    'OVERLAP',
    `The total of the table ${model.name} would replace the value in ${toAddress(range.bottom, range.left + taken)}. ` +
      "A table's range includes its totals row: make it one row longer.",
    { sheet: sheet.name, row: range.bottom },
  );
}
