import type { TableSource } from '../table/index.js';
import type { RowInput } from './input/index.js';
import type { SheetOptions } from './options.js';

/** A source, and how it is laid out. */
export interface TableRequest {
  source: TableSource;
  options: SheetOptions;
  /** The rows, where they have been read from the source already. */
  input?: RowInput;
  /** Set on a sheet that exists, whose look stays unless an option says otherwise. */
  keepsLook?: boolean;
  /** The sheet's column for a header, where the writer puts the columns in another order. */
  columnOf?(header: string): number;
}
