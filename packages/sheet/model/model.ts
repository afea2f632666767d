import type { ChartModel, NoteModel, SheetFeatures } from '../features/index.js';
import type { IsTable } from '../formula/index.js';
import { sameName } from '../names.js';
import type { CellPosition, CellRange } from '../references.js';
import type { StyleId } from '../style/index.js';
import type { TableModel } from '../table-model.js';
import type { DocumentProperties, SheetSettings } from './settings.js';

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
  /** Whether it was read from a file. Every such sheet has some settings, such as margins, that nobody asked for. */
  fromFile?: boolean;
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
  /** In any order. They are final when the sheet ends. */
  notes?: NoteModel[];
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
  /** The names that the user gave to tables, which a formula may use before its table is written. */
  tableNames?: readonly string[];
  /** The charts of all sheets, where known ahead, so that they can store the values of sheets before their own. */
  charts?: { sheet: string; chart: ChartModel }[];
  /** Whether styles may be registered after the first sheet has started, so that a format which declares them first must hold its sheets back. */
  lateStyles: boolean;
}

/** Knows the tables that the book announces, and those that `written` gives when it is asked. */
export function tableFinder(book: BookModel, written: () => readonly { table: TableModel }[]): IsTable {
  return (name) =>
    book.tableNames?.some((other) => sameName(other, name)) ||
    [...(book.tables ?? []), ...written()].some(({ table }) => sameName(table.name, name));
}
