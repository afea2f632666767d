import type { ConditionalRule, SheetSettings, Style, TotalFunction } from '../sheet/index.js';
import type { ValueType } from '../table/index.js';

/** The types that a column can be written as. */
export type OutputType = Exclude<ValueType, 'binary' | 'error'> | 'number';

/** A value or a row, as `map` and `value` callbacks get it. */
// biome-ignore lint/suspicious/noExplicitAny: a row's shape is known only to the caller, who should not have to cast it.
export type CallbackValue = any;

interface ColumnLook {
  /** A format code, a built-in format's id, or a name such as `'percent'`. */
  numberFormat?: string | number;
  /** In characters. It replaces autofit. */
  width?: number;
  hidden?: boolean;
  style?: Style;
  headerStyle?: Style;
  conditionalFormat?: ConditionalRule | readonly ConditionalRule[];
  /** What the totals row shows for this column. */
  total?: TotalFunction;
  /** Text in the totals row instead. */
  totalLabel?: string;
}

export interface ColumnOptions extends ColumnLook {
  header?: string;
  /** Reads the values as this type. One that does not fit stays text, and is reported. */
  type?: OutputType;
  /** What a number stands for where it is read as a date. Default: it is told from the column's values, and reported. */
  dateUnit?: 'seconds' | 'milliseconds' | 'julian';
  /** Gives the value to write. `index` counts the source's rows from zero. */
  map?: (value: CallbackValue, row: CallbackValue, index: number) => unknown;
}

export interface ComputedColumn extends ColumnLook {
  header: string;
  /** Such as `[@price]*[@quantity]`, by header or name. A1 references are those of the first data row, and move down with it. */
  formula: string;
  /** The formula's result, for viewers that do not calculate, for totals, for autofit and for CSV. */
  value?: (row: CallbackValue, index: number) => unknown;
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

/** How one table is laid out on its sheet. */
export interface SheetOptions extends SheetSettings {
  /** The sheet's name. Default: the queried table's name, else `Sheet1`. */
  sheet?: string;
  /** Which columns, in which order. */
  select?: readonly string[];
  /** Options by column name. */
  columns?: Readonly<Record<string, ColumnOptions | undefined>>;
  /** Formula columns, after the others. */
  computed?: readonly ComputedColumn[];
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
