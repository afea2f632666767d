import { DAY_MS, type ErrorValue, MAX_COLUMNS, MAX_ROWS } from '../../../../core/index.js';
import {
  type CellRange,
  type Formula,
  type FormulaResult,
  type RichRun,
  type RowLayout,
  rangeUnion,
  type SheetWriter,
  type StyleId,
  type StyleRegistry,
  wouldSpill,
} from '../../../../sheet/index.js';
import type { KeptCells, Point } from './kept-cells.js';

export function pointValue(value: FormulaResult | undefined): Point['value'] {
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  return typeof value === 'object' ? value.error : value;
}

/**
 * Passes a sheet's cells on to its writer, and keeps those that charts show. It has no `packed`, so that such rows
 * come one cell at a time.
 */
export class CellRecorder implements SheetWriter {
  readonly #out: SheetWriter;
  readonly #cells: KeptCells;
  readonly #styles: StyleRegistry;
  /** Holds all that formulas fill beyond their own cells. */
  #filled: CellRange | undefined;
  #row = 0;

  constructor(out: SheetWriter, cells: KeptCells, styles: StyleRegistry) {
    this.#out = out;
    this.#cells = cells;
    this.#styles = styles;
  }

  startRow(row: number, layout?: RowLayout): void {
    this.#row = row;
    if (layout) this.#cells.takeRow(row, layout);
    this.#out.startRow(row, layout);
  }

  number(column: number, value: number, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, value, style);
    this.#out.number(column, value, style);
  }

  digits(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, Number(bytes.toString('latin1', start, end)), style);
    this.#out.digits(column, bytes, start, end, style);
  }

  date(column: number, daySerial: number, milliseconds: number, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, daySerial + milliseconds / DAY_MS, style);
    this.#out.date(column, daySerial, milliseconds, style);
  }

  time(column: number, milliseconds: number, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, milliseconds / DAY_MS, style);
    this.#out.time(column, milliseconds, style);
  }

  text(column: number, text: string, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, text.toWellFormed(), style);
    this.#out.text(column, text, style);
  }

  utf8(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, bytes.toString('utf8', start, end), style);
    this.#out.utf8(column, bytes, start, end, style);
  }

  richText(column: number, runs: readonly RichRun[], style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, runs.map(({ text }) => text).join(''), style);
    this.#out.richText(column, runs, style);
  }

  boolean(column: number, value: boolean, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, value, style);
    this.#out.boolean(column, value, style);
  }

  error(column: number, value: ErrorValue, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, value, style);
    this.#out.error(column, value, style);
  }

  formula(column: number, formula: Formula, style: StyleId): void {
    if (this.#wants(column)) this.#keep(column, formula.result, style);
    if (formula.array) this.#filled = rangeUnion(this.#filled, formula.array);
    else if (wouldSpill(formula.text))
      this.#filled = rangeUnion(this.#filled, { top: this.#row, left: column, bottom: MAX_ROWS, right: MAX_COLUMNS });
    this.#out.formula(column, formula, style);
  }

  blank(column: number, style: StyleId): void {
    this.#out.blank(column, style);
  }

  endRow(): void {
    this.#out.endRow();
  }

  get full(): boolean {
    return this.#out.full;
  }

  flush(): Promise<void> {
    return this.#out.flush();
  }

  end(): Promise<void> {
    if (this.#filled) this.#cells.unseen.push({ range: this.#filled });
    return this.#out.end();
  }

  #wants(column: number): boolean {
    return this.#cells.wants(this.#row, column);
  }

  #keep(column: number, value: FormulaResult | undefined, style: StyleId): void {
    const format = this.#styles.list[style].numberFormat ?? 'General';
    this.#cells.take({ row: this.#row, column, value: pointValue(value), format });
  }
}
