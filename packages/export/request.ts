import type { CsvOptions } from '../formats/csv/index.js';
import type { Column, TableSource } from '../table/index.js';
import type { RowInput } from './input/index.js';
import type { SheetOptions } from './options.js';

/** How rows go on from those that a CSV file has. */
export interface CsvSequel {
  csv: CsvOptions;
  /** For each of the file's columns, the index of the data's, or -1 to leave it empty. Absent if it has none yet. */
  order?: readonly number[];
}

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
  /** Set for a CSV file that exists. It is called once the columns are known, and writes what the file has. */
  continueCsv?(fields: readonly { header: string; column: Column }[]): Promise<CsvSequel>;
}
