import type { TotalFunction } from '../table-model.js';
import type { FormulaResult } from './writer.js';

/** Works out a column's total as Excel's `SUBTOTAL` would, in one pass. */
export class Totals {
  #cells = 0;
  #count = 0;
  #sum = 0;
  /** What the additions to `sum` rounded away (Neumaier's method), so that a million prices add up to the cent. */
  #lost = 0;
  #mean = 0;
  #squares = 0;
  #min = Infinity;
  #max = -Infinity;
  #hasError = false;

  /** Counts cells that hold no number. */
  other(count = 1): void {
    this.#cells += count;
  }

  error(): void {
    this.#cells++;
    this.#hasError = true;
  }

  number(value: number): void {
    this.#cells++;
    this.#count++;
    const sum = this.#sum + value;
    this.#lost += Math.abs(this.#sum) >= Math.abs(value) ? this.#sum - sum + value : value - sum + this.#sum;
    this.#sum = sum;
    const distance = value - this.#mean;
    this.#mean += distance / this.#count;
    this.#squares += distance * (value - this.#mean);
    if (value < this.#min) this.#min = value;
    if (value > this.#max) this.#max = value;
  }

  /** `undefined` when it depends on an error in the column. */
  result(total: TotalFunction): FormulaResult | undefined {
    if (total === 'count') return this.#cells;
    const count = this.#count;
    if (total === 'countNums') return count;
    if (this.#hasError) return undefined;
    if (total === 'min' || total === 'max') return count === 0 ? 0 : total === 'min' ? this.#min : this.#max;
    if (count < { sum: 0, average: 1, var: 2, stdDev: 2 }[total]) return { error: '#DIV/0!' };
    const sum = this.#sum + this.#lost;
    const variance = this.#squares / (count - 1);
    const value = { sum, average: sum / count, var: variance, stdDev: Math.sqrt(variance) }[total];
    if (!Number.isFinite(value)) return { error: '#NUM!' };
    // Binary noise in a sum of decimals lies past the digits that Excel shows.
    return total === 'sum' && !Number.isInteger(value) ? Number(value.toPrecision(15)) : value;
  }
}
