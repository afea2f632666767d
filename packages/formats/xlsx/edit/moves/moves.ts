import { type CellRange, rangesOverlap, type TableModel } from '../../../../sheet/index.js';
import { planMove, type Resize } from './plan-move.js';
import type { Content } from './sheet-contents.js';
import { movedRange, movedRow, type TableMove } from './table-move.js';

/** The tables of one sheet that change their size, one after another. Each counts in the rows that those before left. */
export class SheetMoves {
  readonly list: TableMove[] = [];
  #contents: readonly Content[] | undefined;

  /** Makes room. Tables must come from the top down, so that none moves once its rows have their places. */
  async resize(resize: Resize, table: CellRange, read: () => Promise<Content[]>): Promise<void> {
    const contents = this.#contents ?? (await read());
    const move = planMove(resize, table, contents);
    this.list.push(move);
    const moving = move.moving.map((item) => ({ ...item, ...this.#after(move, item) }));
    this.#contents = [...move.staying, ...moving, { ...table, bottom: resize.bottom + Number(resize.totalsRow) }];
  }

  /** For a table that takes in the rows below it, so that nothing moves. */
  extend(resize: Resize): void {
    const { left, right, bottom } = resize.data;
    this.list.push({ ...resize, push: 0, steps: [{ left, right, from: bottom + 1 }], staying: [], moving: [] });
  }

  /** The new row of one of the source's cells, or nothing if it goes. */
  rowOf(row: number, column: number): number | undefined {
    let moved: number | undefined = row;
    for (const move of this.list) moved = moved === undefined ? undefined : movedRow(move, moved, column);
    return moved;
  }

  /** How far a picture, a chart or a control moves. It goes with its top row, and keeps its size. */
  offsetOf(range: CellRange): number {
    return this.list.reduce((at, move) => this.#after(move, at), range).top - range.top;
  }

  /** One of the source's tables as it is now. */
  tableOf(table: TableModel): TableModel {
    let { range } = table;
    for (const move of this.list) {
      const isResized = rangesOverlap(range, move.data);
      range = isResized ? { ...range, bottom: move.bottom + Number(move.totalsRow) } : this.#after(move, range);
    }
    return range === table.range ? table : { ...table, range };
  }

  #after(move: TableMove, range: CellRange): CellRange {
    const top = movedRange(move, { ...range, bottom: range.top })?.top ?? range.top;
    return { ...range, top, bottom: range.bottom + top - range.top };
  }
}

/** The moves of all sheets, by their names in the source. */
export class Moves {
  /** By the name in small letters. */
  readonly #sheets = new Map<string, SheetMoves>();

  get any(): boolean {
    return [...this.#sheets.values()].some(({ list }) => list.length > 0);
  }

  on(sheet: string): SheetMoves {
    const key = sheet.toLowerCase();
    const moves = this.#sheets.get(key) ?? new SheetMoves();
    this.#sheets.set(key, moves);
    return moves;
  }
}
