import { ByteBuffer } from '../../../packages/core/index.js';
import { BATCH_BYTES, batchRows, type Vector } from '../../../packages/table/index.js';

/**
 * A batch of rows as the server sent them, and where each value lies. The value of a column in a row is at
 * `column * capacity + row` in `starts` and `ends`. Rows that lie in one network chunk are copied in one go.
 */
export class RowPage {
  readonly width: number;
  readonly capacity: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  length = 0;
  records: unknown[][] = [];
  readonly #out = new ByteBuffer(16 * 1024);
  /** The run of bytes that belongs after `#out`, and is not copied yet. */
  #source: Buffer | undefined;
  #runStart = 0;
  #runEnd = 0;

  constructor(width: number) {
    this.width = width;
    this.capacity = batchRows(width);
    this.starts = new Int32Array(width * this.capacity);
    this.ends = new Int32Array(width * this.capacity);
  }

  get full(): boolean {
    return this.length === this.capacity || this.#out.length + this.#runEnd - this.#runStart >= BATCH_BYTES;
  }

  /** Takes in a row's bytes, which must not change. Gives what to add to a place in `source` to get its place here. */
  take(source: Buffer, start: number, end: number): number {
    if (source !== this.#source || start < this.#runEnd) {
      this.copyRun();
      this.#source = source;
      this.#runStart = start;
    }
    this.#runEnd = end;
    return this.#out.length - this.#runStart;
  }

  /** The slow way in, for a row that the driver has already taken apart. */
  setValues(values: readonly (string | Buffer | null)[]): void {
    this.copyRun();
    for (const [column, value] of values.entries()) {
      const cell = column * this.capacity + this.length;
      this.starts[cell] = value === null ? -1 : this.#out.length;
      if (typeof value === 'string') this.#out.text(value);
      else if (value !== null) this.#out.copy(value);
      this.ends[cell] = this.#out.length;
    }
  }

  /** Copies what was taken in, after which its source may change. */
  copyRun(): void {
    if (this.#source) this.#out.copy(this.#source, this.#runStart, this.#runEnd);
    this.#source = undefined;
    this.#runStart = 0;
    this.#runEnd = 0;
  }

  vectors(): Vector[] {
    this.copyRun();
    const bytes = this.#out.view();
    return Array.from({ length: this.width }, (_, column) => {
      const first = column * this.capacity;
      const last = first + this.length;
      return { bytes, starts: this.starts.subarray(first, last), ends: this.ends.subarray(first, last) };
    });
  }

  clear(): void {
    this.copyRun();
    this.#out.length = 0;
    this.length = 0;
    this.records = [];
  }
}
