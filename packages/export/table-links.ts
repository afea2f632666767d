import { describeValue, optionName, type Warnings } from '../core/index.js';
import { isWebAddress, MAX_LINK_LENGTH, MAX_LINKS, mergeStyles, type SheetModel, type Style } from '../sheet/index.js';
import type { CellLink } from '../table/index.js';
import type { Field, Rows } from './input/index.js';
import { LINK_STYLE } from './plan/index.js';

/** Takes the links out of a table's rows, as far as one sheet can hold them. The other cells stay text. */
export class TableLinks {
  readonly #sheet: SheetModel;
  readonly #warnings: Warnings;
  readonly #styles = new Map<Style | undefined, Style>();
  /** These wait for their columns' places. */
  #waiting: { field: Field; row: number; link: CellLink }[] = [];

  constructor(sheet: SheetModel, warnings: Warnings) {
    this.#sheet = sheet;
    this.#warnings = warnings;
  }

  /** Gives the cells that become links the look of one. */
  take({ vectors, length, firstRow }: Rows, fields: readonly Field[]): void {
    const linked = fields.filter(({ id }) => vectors[id]?.links);
    const styles = linked.map(({ id }) => Array.from({ length }, (_, i) => vectors[id]?.styles?.[i]));
    for (let i = 0; i < length && linked.length > 0; i++) {
      for (const [index, field] of linked.entries()) {
        const link = vectors[field.id]?.links?.[i];
        if (link && this.#keep(field, firstRow + i, link)) styles[index][i] = this.#styleUnder(styles[index][i]);
      }
    }
    for (const [index, { id }] of linked.entries())
      vectors[id] = vectors[id] && { ...vectors[id], styles: styles[index] };
  }

  /** Enters the links so far in the sheet. `fields` are the table's columns, from `left` on. */
  place(fields: readonly Field[], left: number): void {
    for (const { field, row, link } of this.#waiting) {
      this.#sheet.links.push({ ...link, row, column: left + fields.findIndex(({ id }) => id === field.id) });
    }
    this.#waiting = [];
  }

  #keep(field: Field, row: number, link: CellLink): boolean {
    const [topic, fault] = this.#faultOf(link) ?? [];
    if (!fault) return this.#waiting.push({ field, row, link }) > 0;
    const message = `Column "${field.name}": ${fault} The cell keeps its text, without a link.`;
    this.#warnings.add('FEATURE_DROPPED', message, { sheet: this.#sheet.name, column: field.name, row, topic });
    return false;
  }

  #faultOf({ target, location = '' }: CellLink): [topic: string, fault: string] | undefined {
    if (target !== undefined && !isWebAddress(target)) {
      // An address may hold a password.
      const shown = describeValue(target.replace(/\/\/[^/]*@/, '//'));
      return ['link scheme', `${shown} does not start with https://, http:// or mailto:, as a link from data must.`];
    }
    if ((target?.length ?? 0) + location.length > MAX_LINK_LENGTH) {
      return ['link length', `A URL has more than Excel's ${MAX_LINK_LENGTH} characters.`];
    }
    if (this.#sheet.links.length + this.#waiting.length < MAX_LINKS) return undefined;
    return [
      'link count',
      `A sheet holds at most ${MAX_LINKS} links. Set ${optionName('rowsPerSheet')} to spread them over several sheets.`,
    ];
  }

  #styleUnder(own: Style | undefined): Style {
    const style = this.#styles.get(own) ?? mergeStyles(LINK_STYLE, own);
    this.#styles.set(own, style);
    return style;
  }
}
