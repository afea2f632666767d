import { MAX_COLUMNS, MAX_ROWS } from '../../../../core/index.js';
import {
  type CellPosition,
  type CellRange,
  type ColumnLayout,
  formatRange,
  type RowLayout,
  rangeContains,
  rangesOverlap,
} from '../../../../sheet/index.js';

/** The most values that are kept of one range. */
const MAX_POINTS = 10_000;
/** What a kept value is taken to cost, besides its text. */
const POINT_BYTES = 64;

const SHOWN = 1;
const HIDDEN = 2;

/** A cell that is not empty. Booleans and errors are their text, and a formula without a result has no `value`. */
export interface Point extends CellPosition {
  value: number | string | undefined;
  format: string;
}

/** The memory that all kept values of a workbook may still take. */
export interface Budget {
  bytes: number;
}

interface KeptRange {
  range: CellRange;
  /** By `keyOf`. */
  points: Map<number, Point>;
  /** The key of the first cell that there was no room for. */
  lostFrom: number;
  /** How many times the sheet had been written to before this range was asked for. */
  missedPasses: number;
}

const keyOf = (row: number, column: number): number => row * MAX_COLUMNS + column;

/** The cells of one sheet that charts show. */
export class KeptCells {
  /**
   * Cells may have values here that were never seen, such as those that a formula spills into. With `pass`, they were
   * seen for the ranges that had been asked for by then.
   */
  readonly unseen: { range: CellRange; pass?: number }[] = [];
  /** By column; sparse. */
  readonly hiddenColumns: (boolean | undefined)[] = [];
  readonly #budget: Budget;
  readonly #ranges = new Map<string, KeptRange>();
  readonly #byColumn: KeptRange[][] = [];
  /** The system backs only the pages that are touched. */
  #rowStates: Uint8Array | undefined;
  #passes = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  get isWatched(): boolean {
    return this.#ranges.size > 0;
  }

  watch(range: CellRange): void {
    const name = formatRange(range);
    if (this.#ranges.has(name)) return;
    const kept = { range, points: new Map(), lostFrom: Infinity, missedPasses: this.#passes };
    this.#ranges.set(name, kept);
    for (let column = range.left; column <= range.right; column++) {
      this.#byColumn[column] ??= [];
      this.#byColumn[column].push(kept);
    }
  }

  /** Starts to take what is written to the sheet. An edit may write to one sheet several times. */
  startPass(columns: readonly (Pick<ColumnLayout, 'hidden' | 'pixels'> | undefined)[]): void {
    this.#passes++;
    this.takeColumns(columns);
  }

  /** Of columns, rows and cells, what is taken first holds: an edit comes before the cells that it is laid over. */
  takeColumns(columns: readonly (Pick<ColumnLayout, 'hidden' | 'pixels'> | undefined)[]): void {
    columns.forEach((layout, column) => {
      const hidden = layout?.pixels === 0 || layout?.hidden;
      if (hidden !== undefined) this.hiddenColumns[column] ??= hidden;
    });
  }

  takeRow(row: number, { hidden, height }: Pick<RowLayout, 'hidden' | 'height'>): void {
    if (hidden === undefined && height !== 0) return;
    this.#rowStates ??= new Uint8Array(MAX_ROWS);
    this.#rowStates[row] ||= hidden || height === 0 ? HIDDEN : SHOWN;
  }

  isRowHidden(row: number): boolean {
    return this.#rowStates?.[row] === HIDDEN;
  }

  wants(row: number, column: number): boolean {
    const ranges = this.#byColumn[column];
    if (ranges === undefined) return false;
    for (const { range, lostFrom } of ranges)
      if (row >= range.top && row <= range.bottom && keyOf(row, column) < lostFrom) return true;
    return false;
  }

  take(point: Point): void {
    const { row, column, value } = point;
    const key = keyOf(row, column);
    const bytes = POINT_BYTES + (typeof value === 'string' ? 2 * value.length : 0);
    for (const kept of this.#byColumn[column] ?? []) {
      if (!rangeContains(kept.range, row, column) || kept.points.has(key)) continue;
      if (kept.points.size < MAX_POINTS && bytes <= this.#budget.bytes) {
        kept.points.set(key, point);
        this.#budget.bytes -= bytes;
      } else {
        kept.lostFrom = Math.min(kept.lostFrom, key);
      }
    }
  }

  /** The cells of a range that are not empty, row by row. Nothing, unless every one of them is known. */
  read(range: CellRange): Point[] | undefined {
    const { top, left, bottom, right } = range;
    const kept = this.#byColumn[left]?.find(
      ({ range: own, lostFrom }) =>
        rangeContains(own, top, left) && rangeContains(own, bottom, right) && keyOf(bottom, right) < lostFrom,
    );
    if (!kept) return undefined;
    const points = [...kept.points.values()].filter(({ row, column }) => rangeContains(range, row, column));
    if (points.some(({ value }) => value === undefined)) return undefined;
    for (const { range: other, pass = -1 } of this.unseen) {
      if (pass >= kept.missedPasses || !rangesOverlap(range, other)) continue;
      const rows = Math.min(bottom, other.bottom) - Math.max(top, other.top) + 1;
      const columns = Math.min(right, other.right) - Math.max(left, other.left) + 1;
      if (points.filter(({ row, column }) => rangeContains(other, row, column)).length < rows * columns)
        return undefined;
    }
    return points.sort((a, b) => a.row - b.row || a.column - b.column);
  }
}
