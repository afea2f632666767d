import type { ByteSink, ErrorValue, Scratch, Warnings } from '../../core/index.js';
import type { CellRange } from '../references.js';
import type { RichRun, StyleId, StyleRegistry } from '../style/index.js';
import type { BookModel, RowLayout, SheetModel } from './model.js';
import type { PackedValues } from './packed-values.js';
import type { TableRecords } from './table-records.js';

export type FormulaResult = number | string | boolean | { error: ErrorValue };

export interface Formula {
  /** A1 notation without the `=`, checked, as `normalizeFormula` gives it. Each writer converts it for its format. */
  text: string;
  /** What viewers show until they calculate. Absent when unknown. */
  result?: FormulaResult;
  /** Makes it an array formula over this range. It is written at the top left cell. */
  array?: CellRange;
}

/**
 * Takes one sheet's cells: rows from the top, and in each row cells from the left. Values have been checked against
 * Excel's limits. The calls are synchronous and only fill a buffer; between rows, `await flush()` when `full`.
 */
export interface SheetWriter {
  startRow(row: number, layout?: RowLayout): void;
  /** A finite number. */
  number(column: number, value: number, style: StyleId): void;
  /** A finite number in ASCII, such as `-12.50` or `1e-07`, which the writer may copy as it is. */
  digits(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void;
  /** A date: a day's serial in the 1900 system, and whole milliseconds since its midnight. */
  date(column: number, daySerial: number, milliseconds: number, style: StyleId): void;
  /** A time of day or a duration, in whole milliseconds and not negative. */
  time(column: number, milliseconds: number, style: StyleId): void;
  text(column: number, text: string, style: StyleId): void;
  /** The same as `text`, from valid UTF-8. */
  utf8(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void;
  richText(column: number, runs: readonly RichRun[], style: StyleId): void;
  boolean(column: number, value: boolean, style: StyleId): void;
  error(column: number, value: ErrorValue, style: StyleId): void;
  formula(column: number, formula: Formula, style: StyleId): void;
  blank(column: number, style: StyleId): void;
  /**
   * A shortcut for all of a row's cells, with styles by column that are the same throughout the sheet. It gives false,
   * and has written nothing, if the cells must come one at a time.
   */
  packed?(values: PackedValues, styles: readonly (StyleId | undefined)[]): boolean;
  /** A shortcut for a table's cells, if the writer has one. Each call of what it gives writes those of the present row. */
  recordWriter?(records: TableRecords): { write(): void } | undefined;
  endRow(): void;
  readonly full: boolean;
  flush(): Promise<void>;
  end(): Promise<void>;
}

export interface FormatLimits {
  rows: number;
  columns: number;
  /** The most bytes that one sheet may take before compression. */
  sheetBytes: number;
}

/** Writes one file: its sheets one after another, then `finish`. Table exports and the cell-level API share it. */
export interface BookWriter {
  readonly limits: FormatLimits;
  /** The model stays in use until the sheet ends. */
  addSheet(sheet: SheetModel): Promise<SheetWriter>;
  finish(): Promise<void>;
  /** Stops all work after a failure, and settles when none is left. It never rejects. */
  discard(): Promise<void>;
}

export interface WriterContext {
  sink: ByteSink;
  styles: StyleRegistry;
  /** What a format cannot hold goes here, as `FEATURE_DROPPED`. */
  warnings: Warnings;
  /** Whoever made the context closes these in the end. Closing one earlier frees its space. */
  createScratch(): Scratch;
  book: BookModel;
  /** The deflate level. */
  compression: number;
  /** The `iconv-lite` encoding that a text format is written in. */
  encoding: string;
  /** Whether XML is indented for people to read. */
  indent: boolean;
}
