import { attempt, shiftFormula } from '../../../../sheet/index.js';
import type { RawFormula, RawRow } from './raw-row.js';

/** Gives each cell of a shared formula a text of its own, so that it outlives the cell that held the text. */
export class SharedFormulas {
  readonly #first = new Map<string | undefined, { text: string; row: number; column: number }>();

  /** Visits a row's formulas. Rows must come in order. */
  each(row: RawRow, visit: (formula: RawFormula, column: number) => void): void {
    row.cells.forEach((cell, column) => {
      if (!cell?.formula) return;
      if (cell.formula.attributes.get('t') === 'shared') this.#spellOut(cell.formula, row.index, column);
      visit(cell.formula, column);
    });
  }

  /** A group whose text cannot be parsed stays as it is. */
  #spellOut(formula: RawFormula, row: number, column: number): void {
    const { text, attributes } = formula;
    const group = attributes.get('si');
    if (text !== '' && attempt(() => shiftFormula(text, 1, 0)) !== undefined)
      this.#first.set(group, { text, row, column });
    const first = this.#first.get(group);
    if (!first) return;
    formula.text = shiftFormula(first.text, row - first.row, column - first.column);
    for (const name of ['t', 'si', 'ref']) attributes.delete(name);
  }
}
