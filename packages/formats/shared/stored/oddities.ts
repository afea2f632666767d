import type { Warnings } from '../../../core/index.js';
import { columnLetters } from '../../../sheet/index.js';

/** Reports what is odd about one sheet's cells, and counts each once however often the sheet is read. */
export class Oddities {
  readonly #warnings: Warnings;
  readonly #sheet: string;
  readonly #lastRows = new Map<string, number>();

  constructor(warnings: Warnings, sheet: string) {
    this.#warnings = warnings;
    this.#sheet = sheet;
  }

  add(topic: string, message: string, row: number, column?: number): void {
    const key = `${topic} ${column}`;
    if (row <= (this.#lastRows.get(key) ?? -1)) return;
    this.#lastRows.set(key, row);
    const letters = column === undefined ? undefined : columnLetters(column);
    this.#warnings.add('FILE_ODDITY', message, { sheet: this.#sheet, row, column: letters, topic });
  }
}
