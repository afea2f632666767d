import { attempt, type CellDetail, shiftFormula, storedFormula, storedRange } from '../../../sheet/index.js';
import type { XmlTag } from '../../shared/index.js';
import { unescapeText } from './string-item.js';

/** Reads the `f` elements of one sheet. A shared formula is written once, and its other cells give only its number. */
export class SheetFormulas {
  readonly #shared = new Map<string, { text: string; row: number; column: number }>();
  #type: string | undefined;
  #group: string | undefined;
  #range: string | undefined;

  open(tag: XmlTag): void {
    this.#type = tag.keyword('t');
    this.#group = this.#type === 'shared' ? tag.attribute('si') : undefined;
    this.#range = this.#type === 'array' ? tag.attribute('ref') : undefined;
  }

  close(tag: XmlTag, row: number, column: number): CellDetail | undefined {
    const text = unescapeText(tag.text()).replace(/^\s*=/, '');
    if (text !== '' && this.#type !== 'dataTable') {
      if (this.#group !== undefined) this.#shared.set(this.#group, { text, row, column });
      return { formula: () => storedFormula(text), array: storedRange(this.#range) };
    }
    const first = this.#group === undefined ? undefined : this.#shared.get(this.#group);
    // These have no text to give, and a conversion should say that they are lost.
    if (!first && (this.#type === 'dataTable' || this.#type === 'shared')) return { formula: () => undefined };
    return (
      first && {
        formula: () => attempt(() => shiftFormula(storedFormula(first.text), row - first.row, column - first.column)),
      }
    );
  }
}
