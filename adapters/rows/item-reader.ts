import { isMap, RowcastError } from '../../packages/core/index.js';
import { isJsonObject, type ReadContext } from '../../packages/table/index.js';
import { hasConverter } from './converters.js';
import { isResultObject, severalResults } from './driver-result.js';
import { ABSENT, pathReader } from './paths.js';
import type { RowBatcher, RowsOptions } from './row-batcher.js';

/** Whether an array is a batch of rows: as one row, it would be nothing but JSON cells. */
function isBatch(item: unknown, { select, converters = [] }: RowsOptions): boolean {
  if (!Array.isArray(item) || item.some((value) => hasConverter(converters, value))) return false;
  const [first] = item;
  if (Array.isArray(first)) {
    const width = select?.length ?? first.length;
    return width > 0 && item.every((row) => Array.isArray(row) && row.length === width);
  }
  if (!item.every((row) => isJsonObject(row) && (isMap(row) || !(Symbol.iterator in row)))) return false;
  return !select || select.some((path) => item.some((row) => pathReader(path)(row) !== ABSENT));
}

/** Gives a batcher the items of the data, which are all rows or all batches of rows. The first that is not empty decides. */
export class ItemReader {
  readonly batcher: RowBatcher;
  readonly #options: RowsOptions;
  readonly #context: ReadContext;
  #batches: boolean | undefined;
  /** Rows that have not been added yet: the rest of a batch, or the empty arrays at the start. */
  #waiting: unknown[] = [];
  #next = 0;

  /** `batches` is given where it is known already. */
  constructor(batcher: RowBatcher, options: RowsOptions, context: ReadContext, batches?: boolean) {
    this.batcher = batcher;
    this.#options = options;
    this.#context = context;
    this.#batches = batches;
  }

  /** Call it only while the batcher is not full. */
  add(item: unknown): void {
    if (this.#batches === false) this.batcher.add(item);
    else if (this.#batches) this.#addBatch(item);
    else this.#decide(item);
  }

  /** Adds waiting rows until the batcher is full. */
  resume(): void {
    if (this.#batches === undefined) return;
    while (this.#next < this.#waiting.length && !this.batcher.full) this.batcher.add(this.#waiting[this.#next++]);
  }

  /** Called after the last item. */
  end(): void {
    if (this.#batches === undefined) for (const row of this.#waiting) this.batcher.add(row);
  }

  #decide(item: unknown): void {
    if (isResultObject(item)) throw severalResults();
    const empty = Array.isArray(item) && item.length === 0;
    this.#waiting.push(empty ? [] : item);
    if (empty) return;
    this.#batches = isBatch(item, this.#options);
    if (!this.#batches) {
      this.resume();
      return;
    }
    this.#context.warn?.(
      'VALUE_GUESSED',
      'Each item of the data is a list of objects or arrays, so it was taken for a batch of rows. ' +
        'To settle this, give the rows one at a time, and as objects if their cells hold JSON.',
    );
    this.#addBatch(item);
  }

  #addBatch(item: unknown): void {
    if (!Array.isArray(item)) {
      const message = 'The data is a mix of batches of rows and other things. Give only rows, or only batches.';
      throw new RowcastError('INVALID_SOURCE', message, { row: this.batcher.row });
    }
    this.#waiting = item;
    this.#next = 0;
    this.resume();
  }
}
