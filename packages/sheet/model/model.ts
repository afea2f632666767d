import type { SheetFeatures } from '../features/index.js';
import type { CellPosition, CellRange } from '../references.js';
import type { Style } from '../style/index.js';
import type { DocumentProperties, SheetSettings } from './settings.js';

/** A style's number in the file's `StyleRegistry`. 0 is the default style. */
export type StyleId = number;

interface Outline {
  style?: StyleId;
  hidden?: boolean;
  outlineLevel?: number;
  collapsed?: boolean;
}

export interface ColumnLayout extends Outline {
  /** The whole width, padding included. Excel's default is 64. */
  pixels?: number;
  /** Whether autofit chose the width, so that wider content may still raise it. */
  fitted?: boolean;
}

export interface RowLayout extends Outline {
  /** In points. */
  height?: number;
}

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

/** A link has a `target` outside the workbook, a `location` inside one, or both. */
export interface LinkModel extends CellPosition {
  /** A URL, already percent-encoded, or a relative, absolute or network path. */
  target?: string;
  /** What follows the `#`, such as `'My data'!A1`. */
  location?: string;
  tip?: string;
}

/**
 * All of a sheet but its cells. A writer gets it before the rows. While rows stream, the bottom of `filter`, of a
 * table and of a feature's range may not be known: they are final, as is `numbersAsText`, when the sheet ends.
 */
export interface SheetModel extends SheetFeatures {
  name: string;
  settings: SheetSettings;
  /** By column; sparse. */
  columns: (ColumnLayout | undefined)[];
  /** The cells in use, where known before the rows. */
  bounds?: CellRange;
  /** The deepest outline level of any row. */
  rowOutlineLevels?: number;
  /** How many rows and columns stay in view. */
  freeze?: { rows: number; columns: number };
  /** A filter outside any table. */
  filter?: CellRange;
  tables: TableModel[];
  merges: CellRange[];
  links: LinkModel[];
  /** Where text that looks like numbers is meant, so that Excel shows no green triangles. */
  numbersAsText: CellRange[];
}

export function emptySheet(name: string, settings: SheetSettings = {}): SheetModel {
  return { name, settings, columns: [], tables: [], merges: [], links: [], numbersAsText: [] };
}

export interface DefinedName {
  name: string;
  /** Spelled as `Formula.text`. */
  formula: string;
  /** The sheet that it belongs to. Absent for a global name. */
  sheet?: string;
}

/** All of a workbook but its sheets. */
export interface BookModel {
  properties: DocumentProperties;
  names: DefinedName[];
  /** The tables of all sheets, where known ahead, for formats that must turn table references into ranges. */
  tables?: { sheet: string; table: TableModel }[];
  /** Whether styles may be registered after the first sheet has started, so that a format which declares them first must hold its sheets back. */
  lateStyles: boolean;
}
