import { DAY_MS, type ErrorValue } from '../../core/index.js';
import type { FormulaResult, SheetWriter, StyleId } from '../../sheet/index.js';

/** The calls that write one plain value. */
export type CellTarget = Pick<
  SheetWriter,
  'number' | 'digits' | 'date' | 'time' | 'text' | 'utf8' | 'boolean' | 'error' | 'blank'
>;

/** Takes the place of a sheet for one cell, and keeps its value as a formula's stored result. */
export class ResultCatcher implements CellTarget {
  result: FormulaResult | undefined;
  style: StyleId;

  constructor(style: StyleId) {
    this.style = style;
  }

  #keep(result: FormulaResult | undefined, style: StyleId): void {
    this.result = result;
    this.style = style;
  }

  number(_column: number, value: number, style: StyleId): void {
    this.#keep(value, style);
  }

  digits(_column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    this.#keep(Number(bytes.toString('latin1', start, end)), style);
  }

  date(_column: number, daySerial: number, milliseconds: number, style: StyleId): void {
    this.#keep(daySerial + milliseconds / DAY_MS, style);
  }

  time(_column: number, milliseconds: number, style: StyleId): void {
    this.#keep(milliseconds / DAY_MS, style);
  }

  text(_column: number, text: string, style: StyleId): void {
    this.#keep(text, style);
  }

  utf8(_column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    this.#keep(bytes.toString('utf8', start, end), style);
  }

  boolean(_column: number, value: boolean, style: StyleId): void {
    this.#keep(value, style);
  }

  error(_column: number, error: ErrorValue, style: StyleId): void {
    this.#keep({ error }, style);
  }

  blank(_column: number, style: StyleId): void {
    this.#keep(undefined, style);
  }
}
