import { describeValue, type Place, RowcastError, suggest } from '../../core/index.js';
import type { NameSet } from '../names.js';
import { sheetsIn } from './notation.js';

/** Keeps the first formula that names each sheet, until all of a workbook's sheets are known. */
export class NamedSheets {
  readonly #first = new Map<string, Place & { text: string }>();

  note(text: string, { sheet, row }: Pick<Place, 'sheet' | 'row'>): void {
    for (const name of sheetsIn(text)) if (!this.#first.has(name)) this.#first.set(name, { text, sheet, row });
  }

  /** Throws for a sheet that is not known. The message offers the nearest of `choices`. */
  check(known: NameSet, choices: readonly string[] = []): void {
    for (const [name, { text, ...place }] of this.#first) {
      if (known.has(name)) continue;
      const message = `${describeValue(text)} refers to the sheet ${describeValue(name)}, which the workbook lacks.`;
      throw new RowcastError('UNKNOWN_SHEET', message + suggest(name, choices), place);
    }
  }
}
