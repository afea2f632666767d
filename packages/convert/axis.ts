/** Where a span of rows or columns ends up. `changed` says that it lost lines which may have held values. */
export interface MovedSpan {
  first: number;
  last: number;
  changed: boolean;
}

/** Where a sheet's rows, or its columns, go. */
export interface Axis {
  /** -1 for one that is dropped. */
  at(index: number): number;
  /** What is left of a span. Nothing, if that is nothing or has been torn apart. */
  span(first: number, last: number): MovedSpan | undefined;
  /** Whether a reference to all lines, such as `A:A` for the rows, still means the same, less, or something else. */
  readonly whole: 'same' | 'changed' | 'broken';
  /** Whether what is dropped lives on elsewhere, so that a formula must not just do without it. */
  readonly torn?: boolean;
}

export const UNMOVED: Axis = {
  at: (index) => index,
  span: (first, last) => ({ first, last, changed: false }),
  whole: 'same',
};

/** Lines that are dropped, noted in ascending order. The others close up, and then move by `offset`. */
export class Gaps implements Axis {
  readonly torn: boolean;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  /** How many lines are dropped before each gap. */
  readonly #before: number[] = [];
  readonly #empty: boolean;
  readonly #offset: number | undefined;

  /** `empty` says that the dropped lines hold nothing that a formula would miss. */
  constructor({ empty = false, torn = false, offset }: { empty?: boolean; torn?: boolean; offset?: number } = {}) {
    this.#empty = empty;
    this.torn = torn;
    this.#offset = offset;
  }

  get whole(): Axis['whole'] {
    if (this.#offset !== undefined || this.torn) return 'broken';
    return this.#empty || this.#starts.length === 0 ? 'same' : 'changed';
  }

  /** Drops the lines from `start` up to `end`, which may be Infinity. */
  drop(start: number, end: number = start + 1): this {
    const last = this.#starts.length - 1;
    if (end <= start) return this;
    if (this.#ends[last] === start) {
      this.#ends[last] = end;
    } else {
      this.#before.push(this.#droppedBefore(start));
      this.#starts.push(start);
      this.#ends.push(end);
    }
    return this;
  }

  #droppedBefore(index: number): number {
    let [low, high] = [0, this.#starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#starts[middle] < index) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? 0 : this.#before[low - 1] + Math.min(index, this.#ends[low - 1]) - this.#starts[low - 1];
  }

  at(index: number): number {
    return this.span(index, index)?.first ?? -1;
  }

  span(first: number, last: number): MovedSpan | undefined {
    const [above, within] = [this.#droppedBefore(first), this.#droppedBefore(last + 1)];
    if (within - above > last - first) return undefined;
    const offset = this.#offset ?? 0;
    return { first: first - above + offset, last: last - within + offset, changed: within > above && !this.#empty };
  }
}

/** Columns that change their order. Those that `places` lacks are empty, and are dropped. */
export function reordered(places: ReadonlyMap<number, number>): Axis {
  if ([...places].every(([from, to]) => from === to)) return UNMOVED;
  return {
    at: (index) => places.get(index) ?? -1,
    span(first, last) {
      const start = places.get(first) ?? Number.NaN;
      for (let index = first; index <= last; index++) if (places.get(index) !== start + index - first) return undefined;
      return { first: start, last: start + last - first, changed: false };
    },
    whole: 'broken',
  };
}
