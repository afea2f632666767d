import { MAX_COLUMNS } from '../../core/index.js';
import { type CellRange, rangeUnion } from '../../sheet/index.js';
import { emptyRow, rowEnd } from '../cells/index.js';
import { cellKey, type SheetState } from '../state/index.js';
import type { Baseline } from './origin.js';

/** Past so many, changes are taken together as one block. */
const MOST_RANGES = 1000;

/** The cells of an opened sheet whose values, or links, are no longer the file's. */
export class ChangedCells {
  ranges: CellRange[] = [];
  readonly #keys = new Set<number>();

  constructor(sheet: SheetState, { cells, links }: Baseline) {
    for (const [index, old] of cells.before) {
      const row = cells.peek(index) ?? emptyRow(index);
      for (let column = 0; column < Math.max(rowEnd(old), rowEnd(row)); column++) {
        const key = cellKey(index, column);
        if (old.values[column] === row.values[column] && links.get(key) === sheet.links.get(key)) continue;
        this.#keys.add(key);
        this.ranges.push({ top: index, bottom: index, left: column, right: column });
      }
    }
    if (this.ranges.length > MOST_RANGES) this.ranges = [this.ranges.reduce(rangeUnion)];
  }

  has(row: number, column: number): boolean {
    return this.#keys.has(cellKey(row, column));
  }

  *[Symbol.iterator](): Generator<[row: number, column: number]> {
    for (const key of this.#keys) yield [Math.floor(key / MAX_COLUMNS), key % MAX_COLUMNS];
  }
}
