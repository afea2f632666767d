import type {
  ChartOptions,
  Color,
  ConditionalRule,
  SheetSettings,
  Style,
  TotalFunction,
  Validation,
} from '../sheet/index.js';
import type { ValueType } from '../table/index.js';
import type { CallbackValue, ColumnName, ColumnValue, SuggestedName } from './column-names.js';

/** The types that a column can be written as. */
export type OutputType = Exclude<ValueType, 'binary' | 'error'> | 'number';

interface ColumnLook<Value, Row> {
  /** A format code, a built-in format's id, or a name such as `'percent'`. */
  numberFormat?: string | number;
  /** In characters. It replaces autofit. */
  width?: number;
  hidden?: boolean;
  style?: Style;
  headerStyle?: Style;
  /** Whether text wraps. Default: where it is too long for its column, but fits in about six lines. */
  wrap?: boolean;
  conditionalFormat?: ConditionalRule | readonly ConditionalRule[];
  /** A drop-down, or another rule for what people may type. */
  validation?: Validation;
  /** A heading in the row above, merged across the neighbouring columns that have the same. */
  group?: string;
  /** A note on the header. */
  note?: string;
  /**
   * Makes the cells links: `true` where the value is the address, a pattern such as `'https://example.com/orders/{id}'`,
   * or a function that gives the address. Only `http`, `https` and `mailto` become links.
   */
  link?: boolean | string | ((value: Value, row: Row, index: number) => string | null | undefined);
  /** What the totals row shows for this column. */
  total?: TotalFunction;
  /** Text in the totals row instead. */
  totalLabel?: string;
}

export interface ColumnOptions<Value = CallbackValue, Row = CallbackValue> extends ColumnLook<Value, Row> {
  header?: string;
  /** Reads the values as this type. One that does not fit stays text, and is reported. */
  type?: OutputType;
  /** What a number stands for where it is read as a date. Default: it is told from the column's values, and reported. */
  dateUnit?: 'seconds' | 'milliseconds' | 'julian';
  /** Gives the value to write. `index` counts the source's rows from zero. */
  map?: (value: Value, row: Row, index: number) => unknown;
}

export interface ComputedColumn<Row = CallbackValue> extends ColumnLook<CallbackValue, Row> {
  header: string;
  /** Such as `[@price]*[@quantity]`, by header or name. A1 references are those of the first data row, and move down with it. */
  formula: string;
  /** The formula's result, for viewers that do not calculate, for totals, for autofit and for CSV. */
  value?: (row: Row, index: number) => unknown;
}

export interface TableOptions {
  /** Default: made from the sheet's name. */
  name?: string;
  /** Such as `'Medium 9'`, the default, `'Light 1'` or `'Dark 2'`; or `'none'`. */
  style?: string;
  /** Default: true. */
  bandedRows?: boolean;
  bandedColumns?: boolean;
  /** Emphasises the first column. */
  firstColumn?: boolean;
  lastColumn?: boolean;
}

/** A chart beside a table. Its series and categories are the table's columns, by name or header. */
export interface TableChart<Row = CallbackValue> extends Omit<ChartOptions, 'series' | 'categories'> {
  series: readonly (
    | SuggestedName<Row>
    | { values: SuggestedName<Row>; categories?: SuggestedName<Row>; name?: string; color?: Color }
  )[];
  /** The column with the labels, or with a scatter chart's x values. Default: the first that is no series. */
  categories?: SuggestedName<Row>;
}

type ColumnsOptions<Row> = unknown extends Row
  ? Readonly<Record<string, ColumnOptions | undefined>>
  : { readonly [Name in ColumnName<Row>]?: ColumnOptions<ColumnValue<Row, Name>, Row> };

/** How one table is laid out on its sheet. `Row` is a row as callbacks get it, and names the columns. */
export interface SheetOptions<Row = CallbackValue> extends SheetSettings {
  /** The sheet's name. Default: the queried table's name, else `Sheet1`. */
  sheet?: string;
  /** Which columns, in which order. For object rows these may be nested paths; for array rows they name the positions. */
  select?: readonly ColumnName<Row>[];
  /** Columns to leave out. One that the data lacks is an error. */
  omit?: readonly ColumnName<Row>[];
  /** `'report'`, or an object of default options, which may name a theme in turn. */
  theme?: 'report' | SheetOptions;
  /** Makes the headers from the columns' names: `'humanized'` turns `total_paid` into `Total paid`. */
  headers?: 'humanized' | ((name: string) => string);
  /** For the cells of all columns, under each column's own. */
  style?: Style;
  /** For the headers of all columns, under each column's own. */
  headerStyle?: Style;
  /** Gives a style for a whole row, on top of each column's. `index` counts the source's rows from zero. */
  rowStyle?: (row: Row, index: number) => Style | false | null | undefined;
  /** The default for each column's `wrap`. */
  wrap?: boolean;
  /** Puts the database's comment on a column in a note on its header. */
  columnComments?: boolean;
  /** Gives a sheet to each value of this column, or in a `.zip` a file. */
  splitBy?: ColumnName<Row>;
  charts?: readonly TableChart<Row>[];
  /** Options by column name. */
  columns?: ColumnsOptions<Row>;
  /** Formula columns, after the others. */
  computed?: readonly ComputedColumn<Row>[];
  /** The number format by column type, or `false` for no default formats. */
  formats?: false | { readonly [Type in OutputType]?: string | number };
  /** Default: an Excel table in the style Medium 9. */
  table?: boolean | TableOptions;
  header?: boolean;
  autofilter?: boolean;
  /** What stays in view: the header by default, or all above and left of a cell such as `'B2'`, or so many rows and columns. */
  freeze?: boolean | string | { rows?: number; columns?: number };
  /** A heading in the row above the table. */
  title?: string;
  /** The table's top left cell. Default: `A1`, or `A2` under a title. */
  startAt?: string | { row: number; column: number };
  /** Widths are in characters. By default text stops at 60; numbers and dates always fit. */
  autofit?: boolean | { minWidth?: number; maxWidth?: number };
  /** How many rows are seen before types and widths are fixed. Default: the whole sheet. */
  lookahead?: number;
  /** The zone that instants are shown in: a name such as `Europe/Berlin`, or an offset. */
  timeZone?: string;
  /** Text for NULL. Default: no cell. */
  nullText?: string;
  /** Text for infinite numbers. The negative one gets a minus sign. */
  infinityText?: string;
  /** What a column with numbers of over 15 digits becomes. Default: `'text'`. */
  longNumbers?: 'text' | 'number';
  /** What happens to text that no cell can hold. Default: `'overflow'`, to a last sheet. */
  longText?: 'overflow' | 'truncate' | 'error';
  /** The most data rows on a sheet before the next one starts. */
  rowsPerSheet?: number;
  /** The export fails if the table has more rows than this. */
  maxRows?: number;
}

/** The options of every column that has some, computed ones included. */
export function columnsIn({ columns = {}, computed = [] }: SheetOptions): ColumnOptions[] {
  return [...Object.values(columns), ...computed].filter((column) => column !== undefined);
}

export function tableNameOf({ table }: SheetOptions): string | undefined {
  return typeof table === 'object' ? table.name : undefined;
}
