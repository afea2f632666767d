import type { Warning } from '../core/index.js';
import type { ColumnType } from '../table/index.js';

export interface ColumnReport {
  /** The name that options know it by. */
  name: string;
  header: string;
  /** The type that it was written as. */
  type: ColumnType | 'formula';
  /** The source's own name for its type. */
  nativeType?: string;
  precision?: number;
  scale?: number;
  numberFormat?: string;
  /** In characters. */
  width?: number;
}

export interface SheetReport {
  name: string;
  /** Data rows, without header and totals. */
  rows: number;
  columns: ColumnReport[];
}

/** What an export wrote. */
export interface Report {
  /** Data rows on all sheets, the `Long text` sheet aside. */
  rows: number;
  /** The file's size. */
  bytes: number;
  sheets: SheetReport[];
  warnings: Warning[];
}
