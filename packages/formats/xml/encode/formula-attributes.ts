import { type Formula, formatRange, type SheetModel, shiftFormula, toR1C1 } from '../../../sheet/index.js';
import { cellPlace, type PlainFormulas } from '../../shared/index.js';
import type { Escaper } from './escaper.js';

interface Written {
  text: string;
  row: number;
  r1c1: string;
  /** Whether the same text means the same in R1C1 notation one row further down. */
  repeats: boolean;
  /** Absent if the formula has a character to report in each cell. */
  bytes: Buffer | undefined;
}

/** Spells a sheet's formulas as attributes. Down a computed column they are all alike, so each column keeps its last. */
export class FormulaAttributes {
  readonly #sheet: SheetModel;
  readonly #formulas: PlainFormulas;
  readonly #escaper: Escaper;
  readonly #last: (Written | undefined)[] = [];

  constructor(sheet: SheetModel, formulas: PlainFormulas, escaper: Escaper) {
    this.#sheet = sheet;
    this.#formulas = formulas;
    this.#escaper = escaper;
  }

  of({ text, array }: Formula, row: number, column: number): Buffer {
    const last = this.#last[column];
    const goesOn = last?.repeats && last.text === text && last.row === row - 1 && !this.#startsTable(row);
    const r1c1 = goesOn ? last.r1c1 : toR1C1(this.#formulas.ofCell(text, this.#sheet, row, column), { row, column });
    if (last?.bytes && last.r1c1 === r1c1 && !array) {
      last.repeats &&= last.text === text;
      last.row = row;
      return last.bytes;
    }
    const escaped = this.#escaper.escape(r1c1, cellPlace(this.#sheet, row, column));
    const range = array ? ` ss:ArrayRange="${toR1C1(formatRange(array), { row, column })}"` : '';
    const bytes = Buffer.from(`${range} ss:Formula="=${escaped}"`);
    const reusable = !array && !/&#\d{3}|\ufffd/.test(escaped);
    this.#last[column] = {
      text,
      row,
      r1c1,
      repeats: shiftFormula(text, 1, 0) === text,
      bytes: reusable ? bytes : undefined,
    };
    return bytes;
  }

  #startsTable(row: number): boolean {
    for (const { range } of this.#sheet.tables) if (range.top === row) return true;
    return false;
  }
}
