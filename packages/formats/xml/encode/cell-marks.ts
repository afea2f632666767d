import { type CellRange, type LinkModel, notesInOrder, type SheetModel } from '../../../sheet/index.js';

/** What a merge, a link or a note does to a cell. The format keeps them in the cell's own element. */
export interface CellMark {
  column: number;
  merge?: CellRange;
  link?: LinkModel;
  note?: string;
}

/** Hands out a sheet's merges, links and notes row by row. The model's lists may grow on the way. */
export class CellMarks {
  readonly #sheet: SheetModel;
  /** By row; a row is removed when it is taken. */
  readonly #byRow = new Map<number, Map<number, CellMark>>();
  #mergesSeen = 0;
  #linksSeen = 0;
  #notesSeen = 0;
  /** The merges that reach the current row. */
  #open: CellRange[] = [];
  #row = -1;
  #lastRow = -1;
  /** How many came too late for their row, or are links or notes on cells that a merge covers. */
  missed = 0;

  constructor(sheet: SheetModel) {
    this.#sheet = sheet;
  }

  #add(row: number, mark: CellMark): void {
    if (row <= this.#row) {
      this.missed++;
      return;
    }
    const marks = this.#byRow.get(row) ?? new Map<number, CellMark>();
    this.#byRow.set(row, marks.set(mark.column, { ...marks.get(mark.column), ...mark }));
    this.#lastRow = Math.max(this.#lastRow, row);
  }

  /** The first row that has not been taken and has a mark, or `limit` if there is none above that. */
  nextRow(limit: number): number {
    const { merges, links, notes } = this.#sheet;
    for (; this.#mergesSeen < merges.length; this.#mergesSeen++) {
      const merge = merges[this.#mergesSeen];
      this.#add(merge.top, { column: merge.left, merge });
    }
    for (; this.#linksSeen < links.length; this.#linksSeen++) {
      const link = links[this.#linksSeen];
      this.#add(link.row, { column: link.column, link });
    }
    if (notes && this.#notesSeen < notes.length) {
      for (const { row, column, text } of notesInOrder(notes.slice(this.#notesSeen)))
        this.#add(row, { column, note: text });
      this.#notesSeen = notes.length;
    }
    for (let row = this.#row + 1; row < limit && row <= this.#lastRow; row++) if (this.#byRow.has(row)) return row;
    return limit;
  }

  /** Moves to a row, and gives its marks from right to left. Those of cells that a merge covers are left out. */
  take(row: number): CellMark[] | undefined {
    this.#row = row;
    if (this.#open.length > 0) this.#open = this.#open.filter((merge) => merge.bottom >= row);
    if (row > this.#lastRow) return this.#open.length > 0 ? [] : undefined;
    const marks = [...(this.#byRow.get(row)?.values() ?? [])];
    this.#byRow.delete(row);
    for (const { merge } of marks) if (merge) this.#open.push(merge);
    const shown = marks.filter(({ column }) => !this.covers(column));
    this.missed += marks.length - shown.length;
    return shown.length > 0 || this.#open.length > 0 ? shown.sort((a, b) => b.column - a.column) : undefined;
  }

  /** Whether a merge hides this cell of the current row. Excel refuses a file that has such a cell. */
  covers(column: number): boolean {
    return this.#open.some(
      ({ top, left, right }) => column >= left && column <= right && (column > left || top < this.#row),
    );
  }
}
