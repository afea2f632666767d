import { toRowcastError } from '../../packages/core/index.js';
import type { TableSource } from '../../packages/table/index.js';
import { readAsyncRows, readRows } from './read-rows.js';
import { snapshot } from './records.js';
import { RowBatcher, type RowsOptions } from './row-batcher.js';

/** Arrays or objects, from an array, a generator, an async iterable or a stream. */
export type Rows = Iterable<object> | AsyncIterable<object>;

export function isRows(data: unknown): data is Rows {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return false;
  return Symbol.asyncIterator in data || Symbol.iterator in data;
}

export function rowsSource(rows: Rows, options: RowsOptions = {}): TableSource {
  const keep = Array.isArray(rows) ? (value: unknown): unknown => value : (value: unknown): unknown => snapshot(value);
  return {
    discovers: !options.select,
    selected: true,
    styled: Boolean(options.converters?.length),
    async *batches({ signal, wantsValues }) {
      const batcher = new RowBatcher(options, wantsValues ? keep : undefined);
      try {
        yield* Symbol.asyncIterator in rows ? readAsyncRows(rows, batcher, signal) : readRows(rows, batcher, signal);
      } catch (error) {
        signal.throwIfAborted();
        throw toRowcastError(error, 'SOURCE_FAILED', 'The source of the rows failed', { row: batcher.row });
      }
      yield batcher.takeLast();
    },
  };
}
