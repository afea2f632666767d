import type { CellRange } from './references.js';
import type { Style } from './style/index.js';

/** The first argument of `SUBTOTAL` for each total, which leaves out filtered rows. */
export const TOTAL_FUNCTIONS = {
  average: 101,
  countNums: 102,
  count: 103,
  max: 104,
  min: 105,
  stdDev: 107,
  sum: 109,
  var: 110,
} as const;
export type TotalFunction = keyof typeof TOTAL_FUNCTIONS;

export interface TableColumnModel {
  name: string;
  /** The formula of every data cell, spelled as `Formula.text`. */
  formula?: string;
  total?: TotalFunction;
  totalLabel?: string;
  /** A total that is none of those functions, spelled as `Formula.text`. */
  totalFormula?: string;
  /** What Excel gives the cells of rows that people add. */
  style?: Style;
}

/** Describes a table. Its header, data and total cells are written like any others. */
export interface TableModel {
  name: string;
  /** Header and totals included, and at least one data row. */
  range: CellRange;
  columns: TableColumnModel[];
  /** Excel's name, such as `TableStyleMedium9`. Absent for none. */
  style?: string;
  headerRow: boolean;
  totalsRow: boolean;
  filter: boolean;
  bandedRows: boolean;
  bandedColumns: boolean;
  firstColumn: boolean;
  lastColumn: boolean;
}
