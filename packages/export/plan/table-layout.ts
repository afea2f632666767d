import { optionName, RowcastError } from '../../core/index.js';
import { type FormatLimits, parseAddress, type SheetModel } from '../../sheet/index.js';
import { columnsIn, type SheetOptions } from '../options.js';

/** Where a table's parts go. It follows from the options alone. */
export interface TableLayout {
  /** The first row with anything in it: the title's, that of the groups' headings, or `top`. */
  first: number;
  /** The header's row, or the first data row. */
  top: number;
  left: number;
  groups: boolean;
  header: boolean;
  totals: boolean;
  dataTop: number;
  /** The most data rows on one sheet. */
  capacity: number;
}

export function hasTotals(options: SheetOptions): boolean {
  return columnsIn(options).some((column) => (column.total ?? column.totalLabel) !== undefined);
}

/** How many rows stand above the table. */
export function headingRows(options: SheetOptions): number {
  return Number(options.title !== undefined) + Number(columnsIn(options).some(({ group }) => group !== undefined));
}

export function tableLayout(options: SheetOptions, limits: FormatLimits, sheet: string): TableLayout {
  const above = headingRows(options);
  const groups = above > Number(options.title !== undefined);
  const { startAt = { row: above, column: 0 } } = options;
  const { row: top, column: left } = typeof startAt === 'string' ? parseAddress(startAt) : startAt;
  if (top < above) {
    throw new RowcastError(
      'INVALID_OPTION',
      `${above > 1 ? 'The title and the groups each need' : groups ? 'The groups need' : 'The title needs'} a row above the table. Move ${optionName('startAt')} down, or leave it out.`,
      { sheet },
    );
  }
  const header = options.header !== false;
  const totals = hasTotals(options);
  const dataTop = top + Number(header);
  const room = limits.rows - dataTop - Number(totals);
  if (room < 1 || left >= limits.columns) {
    const message = `${optionName('startAt')} leaves no room for the table on a sheet of ${limits.rows} rows and ${limits.columns} columns.`;
    throw new RowcastError('LIMIT_EXCEEDED', message, { sheet });
  }
  return {
    first: top - above,
    top,
    left,
    groups,
    header,
    totals,
    dataTop,
    capacity: Math.min(room, options.rowsPerSheet ?? Infinity),
  };
}

/** Frozen rows past this many would leave little of a window to scroll in. */
const MAX_DEFAULT_FREEZE = 15;

/** What stays in view on a sheet with these tables. By default it is their header, if they share its row. */
export function freezeOf(tables: readonly { options: SheetOptions; layout: TableLayout }[]): SheetModel['freeze'] {
  const asked = tables.find(({ options }) => options.freeze !== undefined);
  const { options, layout } = asked ?? tables[0];
  const { freeze } = options;
  let frozen = { rows: 0, columns: 0 };
  if (typeof freeze === 'string') {
    const { row, column } = parseAddress(freeze);
    frozen = { rows: row, columns: column };
  } else if (typeof freeze === 'object') {
    frozen = { rows: freeze.rows ?? 0, columns: freeze.columns ?? 0 };
  } else if (
    freeze ??
    (layout.dataTop <= MAX_DEFAULT_FREEZE && tables.every((other) => other.layout.top === layout.top))
  ) {
    frozen.rows = layout.header ? layout.dataTop : 0;
  }
  return frozen.rows + frozen.columns > 0 ? frozen : undefined;
}
