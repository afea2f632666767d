import type { OfficePackage } from '../../decode/index.js';
import type { Tabs } from '../book/index.js';
import type { Moves } from '../moves/index.js';
import { numberIn, SheetReader } from '../rows/index.js';

type CellTest = (row: number, column: number) => boolean;

/** Knows which of the source's cells lose their values. */
export class LostCells {
  readonly #moves: Moves;
  readonly #tests = new Map<string, CellTest[]>();
  #used: Uint8Array | undefined;

  constructor(moves: Moves) {
    this.#moves = moves;
  }

  get any(): boolean {
    return this.#tests.size > 0;
  }

  /** `sheet` is its name in the source, and `replaces` counts in the rows of the new file. */
  add(sheet: string, replaces: CellTest): void {
    this.#used = undefined;
    this.#tests.set(sheet, [...(this.#tests.get(sheet) ?? []), replaces]);
  }

  /** A test for one sheet's cells, by their places in the source. */
  on(sheet: string): CellTest {
    const [moves, tests = []] = [this.#moves.on(sheet), this.#tests.get(sheet)];
    return (row, column) => {
      const moved = moves.rowOf(row, column);
      return moved === undefined || tests.some((replaces) => replaces(moved, column));
    };
  }

  /** Marks those of the source's `count` shared strings that some cell still shows. Gives nothing if no cell is lost. */
  async usedStrings(source: OfficePackage, tabs: Tabs, count: number): Promise<Uint8Array | undefined> {
    if (this.#used || !this.any || count === 0) return this.#used;
    const used = new Uint8Array(count);
    for (const { original, part, kind } of tabs.list) {
      if (original === undefined || part === undefined || kind === 'chartsheet') continue;
      const isLost = this.on(original);
      for await (const rows of new SheetReader(source.limits, part).read(source.utf8(part))) {
        for (const { index, cells } of rows) {
          cells.forEach((cell, column) => {
            if (cell?.type === 's' && cell.value && !isLost(index, column)) used[numberIn(cell)] = 1;
          });
        }
      }
    }
    this.#used = used;
    return used;
  }
}
