import type { RawRow } from './raw-row.js';

/** Steps through runs of rows, and waits only between runs. */
export class RowCursor {
  readonly #runs: AsyncIterator<RawRow[]>;
  #run: RawRow[] = [];
  #at = 0;
  #done = false;

  constructor(runs: AsyncIterable<RawRow[]>) {
    this.#runs = runs[Symbol.asyncIterator]();
  }

  /** While it is false, `load` must be awaited. */
  get ready(): boolean {
    return this.#done || this.#at < this.#run.length;
  }

  /** The next row's index, or Infinity at the end. */
  get next(): number {
    return this.#done ? Infinity : this.#run[this.#at].index;
  }

  async load(): Promise<void> {
    const { done = false, value = [] } = await this.#runs.next();
    this.#done = done;
    this.#run = value;
    this.#at = 0;
  }

  /** The next row, if it has this index. */
  take(index: number): RawRow | undefined {
    return this.next === index ? this.#run[this.#at++] : undefined;
  }

  async close(): Promise<void> {
    await this.#runs.return?.();
  }
}
