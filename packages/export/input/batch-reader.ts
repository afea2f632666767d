import { RowcastError, unlessAborted } from '../../core/index.js';
import type { ColumnBatch, ReadContext, TableSource, Vector } from '../../table/index.js';

/** How long a cancelled source may take to stop before the export goes on without it. A query takes up to 1000. */
const GRACE_MS = 1400;

function sliceVector(vector: Vector, from: number, to: number): Vector {
  return {
    bytes: vector.bytes,
    starts: vector.starts.subarray(from, to),
    ends: vector.ends.subarray(from, to),
    types: vector.types?.subarray(from, to),
    styles: vector.styles?.slice(from, to),
    links: vector.links?.slice(from, to),
    values: vector.values && Array.prototype.slice.call(vector.values, from, to),
    repaired: vector.repaired?.filter((index) => index >= from && index < to).map((index) => index - from),
  };
}

function checkBatch(batch: ColumnBatch): void {
  const { columns, vectors, length } = batch ?? {};
  const complete = (vector: Vector): boolean =>
    Buffer.isBuffer(vector?.bytes) && vector.starts?.length >= length && vector.ends?.length >= length;
  if (
    Array.isArray(columns) &&
    length >= 0 &&
    (length === 0 || (vectors?.length === columns.length && vectors.every(complete)))
  ) {
    return;
  }
  throw new RowcastError(
    'INVALID_SOURCE',
    'A batch needs columns, a length, and for each column a vector with that many values. VectorBuilder makes them.',
  );
}

/** Hands out a source's rows in pieces of any size. */
export class BatchReader {
  /** The latest batch, which knows the columns. */
  batch: ColumnBatch = { columns: [], length: 0, vectors: [] };
  readonly #iterator: AsyncIterator<ColumnBatch>;
  readonly #signal: AbortSignal;
  #used = 0;
  #done = false;

  constructor(source: TableSource, context: ReadContext) {
    this.#iterator = source.batches(context)[Symbol.asyncIterator]();
    this.#signal = context.signal;
  }

  /** Whether rows are left. When none are, the source has cleaned up. */
  async more(): Promise<boolean> {
    while (!this.#done && this.#used === this.batch.length) {
      this.#signal.throwIfAborted();
      const next = await this.#unlessAbandoned(this.#iterator.next());
      if (next.done) {
        this.#done = true;
      } else {
        checkBatch(next.value);
        this.batch = next.value;
        this.#used = 0;
      }
    }
    return !this.#done;
  }

  /** Up to `limit` rows, after `more`. */
  take(limit: number): ColumnBatch {
    const { batch } = this;
    const from = this.#used;
    const to = Math.min(batch.length, from + limit);
    this.#used = to;
    if (to - from === batch.length) return batch;
    const vectors = batch.vectors.map((vector) => sliceVector(vector, from, to));
    return {
      ...batch,
      length: to - from,
      vectors,
      records: batch.records && Array.prototype.slice.call(batch.records, from, to),
    };
  }

  /** Lets a source that was not read to its end clean up. The export has failed by then, so that error is the one to keep. */
  async close(): Promise<void> {
    if (this.#done) return;
    this.#done = true;
    await this.#unlessAbandoned(Promise.resolve(this.#iterator.return?.())).catch(() => {});
  }

  #unlessAbandoned<T>(work: Promise<T>): Promise<T> {
    const abandon = (): unknown => {
      this.#done = true;
      return this.#signal.reason;
    };
    return unlessAborted(work, this.#signal, abandon, GRACE_MS);
  }
}
