import type { CellRange, FormulaResult } from '../../../sheet/index.js';
import { arrayRecord, type CellRecords } from './cell-records.js';
import { concat, u8, u16 } from './fields.js';
import type { CompiledFormula } from './formula-compiler.js';
import { PTG } from './formula-operands.js';

interface OpenArray {
  range: CellRange;
  xf: number;
  /** What each of its cells holds: a pointer to the first. */
  pointer: CompiledFormula;
}

/** Every cell of an array formula's range needs a Formula record, whether or not it was written. */
export class ArrayFormulas {
  readonly #cells: CellRecords;
  /** Those that reach the current row, from left to right. */
  #open: OpenArray[] = [];
  /** The first column of the current row that is still to be written. */
  #next = 0;

  constructor(cells: CellRecords) {
    this.#cells = cells;
  }

  get any(): boolean {
    return this.#open.length > 0;
  }

  /** Writes the first cell. */
  start(range: CellRange, xf: number, formula: CompiledFormula, result: FormulaResult | undefined): void {
    const pointer = { tokens: concat(u8(PTG.Exp), u16(range.top, range.left)), extra: u8() };
    this.#cells.formula(range.left, xf, pointer, result, arrayRecord(range, formula));
    this.#open = [...this.#open, { range, xf, pointer }].sort((a, b) => a.range.left - b.range.left);
    this.#next = range.left + 1;
  }

  /** Catches up to a cell. If that is part of an array, writes it with `value` as its result and gives true. */
  take(column: number, xf: number, value: FormulaResult | undefined): boolean {
    this.#fill(column);
    this.#next = column + 1;
    const array = this.#open.find(({ range }) => column >= range.left && column <= range.right);
    if (array) this.#cells.formula(column, xf, array.pointer, value);
    return array !== undefined;
  }

  /** Completes the current row, and those above `row`. */
  finishRowsBefore(row: number): void {
    while (this.any && this.#cells.row < row) {
      this.#fill(Infinity);
      this.#next = 0;
      this.#cells.row++;
      this.#open = this.#open.filter(({ range }) => range.bottom >= this.#cells.row);
    }
  }

  #fill(before: number): void {
    for (const { range, xf, pointer } of this.#open) {
      for (let column = Math.max(this.#next, range.left); column <= range.right && column < before; column++) {
        this.#cells.formula(column, xf, pointer);
      }
    }
  }
}
