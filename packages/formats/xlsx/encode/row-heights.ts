import { MAX_ROWS } from '../../../core/index.js';
import { DEFAULT_ROW_PIXELS } from '../../../sheet/index.js';

/** Remembers how tall rows are, since images and charts are placed by them after the rows have gone. */
export class RowHeights {
  /** Each height's difference from the default. The system backs only the pages that are touched. */
  #extra: Int16Array | undefined;

  set(row: number, pixels: number): void {
    this.#extra ??= new Int16Array(MAX_ROWS);
    this.#extra[row] = Math.round(pixels) - DEFAULT_ROW_PIXELS;
  }

  get(row: number): number {
    return DEFAULT_ROW_PIXELS + (this.#extra?.[row] ?? 0);
  }
}
