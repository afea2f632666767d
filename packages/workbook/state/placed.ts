import type { SheetOptions } from '../../export/index.js';
import type { StyleId, TableColumnModel, TableModel } from '../../sheet/index.js';
import type { TableSource } from '../../table/index.js';
import type { StoredScalar } from '../cells/index.js';

export interface PlacedData {
  source: TableSource;
  options: SheetOptions;
  /** A generator or a stream gives its rows only once. */
  once: boolean;
  used: boolean;
}

export interface PlacedColumn extends Omit<TableColumnModel, 'name' | 'style'> {
  /** A header that is in no cell, since the table has no header row or that row had been flushed. */
  header?: string;
  /** Its name in the file that it was opened from. */
  fileName?: string;
  headerStyle?: StyleId;
  style?: StyleId;
  totalValue?: StoredScalar;
}

/** Headers, formulas and totals are filled in when saving, so the table's cells can be written before or after it. */
export interface PlacedTable {
  model: Omit<TableModel, 'columns'>;
  columns: PlacedColumn[];
  /** A row that was appended right under it, and that it could not take in. */
  leftOut?: number;
}

/** In characters. */
export interface AutofitOptions {
  minWidth?: number;
  /** Where text stops. Numbers and dates always fit. Default: 60. */
  maxWidth?: number;
}
