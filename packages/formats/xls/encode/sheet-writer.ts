import { type ByteBuffer, DAY_MS, describeValue, type ErrorValue, type Warnings } from '../../../core/index.js';
import {
  type Formula,
  type FormulaResult,
  POINTS_PER_PIXEL,
  type RichRun,
  RowFitter,
  type RowLayout,
  type SheetModel,
  type SheetWriter,
  type StyleId,
  type StyleRegistry,
} from '../../../sheet/index.js';
import { cellPlace, type PlainFormulas, type ReportLoss, reportSpill } from '../../shared/index.js';
import { ArrayFormulas } from './array-formulas.js';
import { CellRecords } from './cell-records.js';
import { compileFormula } from './formula-compiler.js';
import { beyondSheet, fitRange, XLS_COLUMNS, XLS_ROWS } from './limits.js';
import type { LinkTable } from './link-table.js';
import type { SharedStrings } from './shared-strings.js';
import type { WrittenSheet } from './sheet-records.js';
import type { StyleTable } from './style-table.js';

export const CHUNK_BYTES = 256 * 1024;

/** What the sheets of one file share. */
export interface SheetHost {
  out: ByteBuffer;
  strings: SharedStrings;
  styles: StyleTable;
  links: LinkTable;
  formulas: PlainFormulas;
  warnings: Warnings;
  report: ReportLoss;
  flush(): Promise<void>;
  endSheet(sheet: WrittenSheet): Promise<void>;
}

export class XlsSheetWriter implements SheetWriter {
  readonly #sheet: SheetModel;
  readonly #host: SheetHost;
  readonly #cells: CellRecords;
  readonly #arrays: ArrayFormulas;
  readonly #fitter: RowFitter;

  constructor(sheet: SheetModel, host: SheetHost, styles: StyleRegistry) {
    this.#sheet = sheet;
    this.#host = host;
    this.#cells = new CellRecords(host.out);
    this.#arrays = new ArrayFormulas(this.#cells);
    this.#fitter = new RowFitter(sheet, styles);
  }

  startRow(row: number, layout: RowLayout = {}): void {
    if (row >= XLS_ROWS) throw beyondSheet(this.#sheet.name, row, 0);
    this.#arrays.finishRowsBefore(row);
    this.#cells.row = row;
    this.#cells.layout(layout, layout.style ? this.#host.styles.xf(layout.style) : undefined);
  }

  number(column: number, value: number, style: StyleId): void {
    this.#value(column, value, style);
  }

  digits(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    this.#value(column, Number(bytes.toString('latin1', start, end)), style);
  }

  date(column: number, daySerial: number, milliseconds: number, style: StyleId): void {
    this.#value(column, daySerial + milliseconds / DAY_MS, style);
  }

  time(column: number, milliseconds: number, style: StyleId): void {
    this.#value(column, milliseconds / DAY_MS, style);
  }

  text(column: number, text: string, style: StyleId): void {
    this.#value(column, this.#wellFormed(column, text), style);
  }

  utf8(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    this.#value(column, bytes.toString('utf8', start, end), style);
  }

  richText(column: number, runs: readonly RichRun[], style: StyleId): void {
    const { strings, styles } = this.#host;
    const text = this.#wellFormed(column, runs.map((run) => run.text).join(''));
    const xf = this.#admit(column, style);
    this.#fitter.richText(this.#cells.row, column, runs, style);
    if (this.#arrays.take(column, xf, text)) return;
    this.#cells.sharedString(column, xf, strings.add(text, styles.runs(runs, style)));
  }

  boolean(column: number, value: boolean, style: StyleId): void {
    this.#value(column, value, style);
  }

  error(column: number, value: ErrorValue, style: StyleId): void {
    this.#value(column, { error: value }, style);
  }

  formula(column: number, { text, result: given, array }: Formula, style: StyleId): void {
    const { formulas, links, report } = this.#host;
    const sheet = this.#sheet;
    const { row } = this.#cells;
    const xf = this.#admit(column, style);
    this.#fitter.formula(row, column, given, style);
    const result = typeof given === 'string' ? this.#wellFormed(column, given) : given;
    if (this.#arrays.take(column, xf, result)) {
      report('formula', "a formula within an array formula's range", cellPlace(sheet, row, column));
      return;
    }
    const plain = this.#wellFormed(column, formulas.ofCell(text, sheet, row, column));
    const compiled = compileFormula(plain, { kind: array ? 'array' : 'cell', sheet: sheet.name }, links);
    if ('obstacle' in compiled) {
      const outcome = result === undefined ? 'is empty' : 'keeps only its result';
      const what = `a formula with ${compiled.obstacle}, so the cell of ${describeValue(text)} ${outcome}`;
      report('formula', what, cellPlace(sheet, row, column));
      this.#value(column, result, style);
    } else if (array) this.#arrays.start(fitRange(sheet.name, array), xf, compiled, result);
    else {
      reportSpill({ text }, () => cellPlace(sheet, row, column), report);
      this.#cells.formula(column, xf, compiled, result);
    }
  }

  blank(column: number, style: StyleId): void {
    this.#value(column, undefined, style);
  }

  endRow(): void {
    this.#cells.growRow(this.#fitter.take('required') * POINTS_PER_PIXEL * 20);
  }

  get full(): boolean {
    return this.#host.out.length + this.#host.strings.bufferedBytes >= CHUNK_BYTES;
  }

  flush(): Promise<void> {
    return this.#host.flush();
  }

  async end(): Promise<void> {
    this.#arrays.finishRowsBefore(Infinity);
    const { bounds, rowOutlineLevels } = this.#cells;
    await this.#host.endSheet({ model: this.#sheet, bounds, rowOutlineLevels });
  }

  /** Checks a cell's place, and gives its XF. */
  #admit(column: number, style: StyleId): number {
    if (column >= XLS_COLUMNS) throw beyondSheet(this.#sheet.name, this.#cells.row, column);
    return this.#host.styles.xf(style);
  }

  #value(column: number, value: FormulaResult | undefined, style: StyleId): void {
    const xf = this.#admit(column, style);
    if (typeof value === 'string') this.#fitter.text(this.#cells.row, column, value, style);
    else if (value !== undefined) this.#fitter.value(this.#cells.row, column, style);
    if (this.#arrays.any && this.#arrays.take(column, xf, value)) return;
    if (typeof value === 'number') this.#cells.number(column, xf, value);
    else if (typeof value === 'string') this.#cells.sharedString(column, xf, this.#host.strings.add(value));
    else if (value === undefined) this.#cells.blank(column, xf);
    else this.#cells.booleanOrError(column, xf, value);
  }

  #wellFormed(column: number, text: string): string {
    if (text.isWellFormed()) return text;
    const message = 'Half of a surrogate pair is not a valid character, so it is replaced by U+FFFD.';
    this.#host.warnings.add('CHARACTER_REPLACED', message, cellPlace(this.#sheet, this.#cells.row, column));
    return text.toWellFormed();
  }
}
