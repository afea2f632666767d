import type { Warning } from '../core/index.js';
import type { CellRange, DocumentProperties, Style, Visibility } from '../sheet/index.js';
import type { TableSource } from '../table/index.js';

interface CellOf<Type extends string, Value> {
  readonly row: number;
  readonly column: number;
  /** Such as `B2`. */
  readonly address: string;
  readonly type: Type;
  /** Of a formula, the result that the file stores, or else an empty text. */
  readonly value: Value;
  /** In A1 notation, without the `=`. */
  readonly formula: string | undefined;
  readonly numberFormat: string;
  /** What Excel shows in the United States. */
  readonly text: string;
  /** What differs from a plain cell in Calibri 11. */
  readonly style: Style;
}

/** A `date` shows the cell's clock time in its UTC fields. A `time` is a number of days. An `error` is its text. */
export type Cell =
  | CellOf<'number' | 'time', number>
  | CellOf<'text' | 'error', string>
  | CellOf<'boolean', boolean>
  | CellOf<'date', Date>;

/** A row's cells from the left. Empty cells are left out, as are empty rows. */
export type Row = Cell[];

/** A row's values by header. An empty cell is `null`. */
export type RowObject = Record<string, Cell['value'] | null>;

/** A type argument that must be written out, so that the type of a variable does not say what a file holds. */
type Written<Row> = [Row][Row extends unknown ? 0 : never];

export interface SheetInfo {
  /** The path, or a `File`'s name. Bytes and most streams have none. */
  readonly file: string | undefined;
  readonly name: string;
  /** Its place among the file's worksheets, from zero. */
  readonly index: number;
  readonly visibility: Visibility;
}

export interface WorkbookInfo {
  readonly file: string | undefined;
  /** What the content turned out to be. XLSM is `xlsx`, and TSV is `csv`. */
  readonly format: 'xlsx' | 'xls' | 'xml' | 'csv';
  readonly properties: DocumentProperties;
  /** While a file streams, those found so far. */
  readonly warnings: Warning[];
}

/** A sheet in memory. As a `TableSource`, it can be exported again. */
export interface LoadedSheet extends SheetInfo, Omit<TableSource, 'name'> {
  /** The smallest range that holds `rows`. With `metadataOnly`, what the file states. */
  readonly bounds: CellRange | undefined;
  readonly rows: Row[];
  cell(address: string): Cell | undefined;
  /**
   * The rows below the header. `Row` says what you expect, and the file is not checked against it.
   *
   * @example
   * const { sheets } = await readWorkbook('orders.xlsx');
   * const orders = sheets[0].objects<{ id: number; placed: Date | null }>();
   */
  objects<Row = RowObject>(): Written<Row>[];
  objects(): RowObject[];
}

export interface LoadedWorkbook extends WorkbookInfo {
  readonly sheets: LoadedSheet[];
}

/** A sheet that is read as it is iterated, from the top each time. It is good until the loop leaves its file. */
export interface StreamedSheet extends SheetInfo, Omit<TableSource, 'name'> {
  readonly workbook: WorkbookInfo;
  /** What the file states, which may be missing or wrong. */
  readonly bounds: CellRange | undefined;
  readonly rows: AsyncIterable<Row>;
  /** The same rows, `batchSize` at a time. */
  readonly rowBatches: AsyncIterable<Row[]>;
  /** The rows below the header. `Row` says what you expect, and the file is not checked against it. */
  objects<Row = RowObject>(): AsyncIterable<Written<Row>>;
  objects(): AsyncIterable<RowObject>;
}
