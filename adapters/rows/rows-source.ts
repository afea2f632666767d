import { toRowcastError } from '../../packages/core/index.js';
import type { TableSource } from '../../packages/table/index.js';
import { driverResult } from './driver-result.js';
import { isDriverStream, reportGuessedTypes } from './driver-stream.js';
import { ItemReader } from './item-reader.js';
import { readAsyncRows, readRows } from './read-rows.js';
import { snapshot } from './records.js';
import { RowBatcher, type RowsOptions } from './row-batcher.js';

/** Arrays or objects, from an array, a generator, an async iterable or a stream. */
export type Rows = Iterable<object> | AsyncIterable<object>;

const EXACT_WAY = 'For exact values, give the query itself in place of its stream, or { client, sql }.';

export function isRows(data: unknown): data is Rows {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data)) return false;
  return Symbol.asyncIterator in data || Symbol.iterator in data || driverResult(data) !== undefined;
}

/** A driver's result gives its rows, and its names where they are arrays or there are none. */
export function rowsSource(data: Rows, options: RowsOptions = {}): TableSource {
  const result = driverResult(data);
  if (!result) return sourceOf(data, options);
  const { rows, names } = result;
  if (!names?.length || (rows.length > 0 && !Array.isArray(rows[0]))) return sourceOf(rows, options, false);
  if (!options.select) return sourceOf(rows, { ...options, select: names }, false);
  const records = (rows as unknown[][]).map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
  return sourceOf(records, options, false);
}

function sourceOf(rows: Rows, options: RowsOptions, batches?: false): TableSource {
  const keep = Array.isArray(rows) ? (value: unknown): unknown => value : (value: unknown): unknown => snapshot(value);
  return {
    discovers: !options.select,
    selected: true,
    styled: Boolean(options.converters?.length),
    async *batches(context) {
      const { signal, wantsValues } = context;
      if (isDriverStream(rows)) reportGuessedTypes("a driver's stream", context, EXACT_WAY);
      const batcher = new RowBatcher(options, wantsValues ? keep : undefined);
      const items = new ItemReader(batcher, options, context, batches);
      try {
        yield* Symbol.asyncIterator in rows ? readAsyncRows(rows, items, signal) : readRows(rows, items, signal);
        items.end();
      } catch (error) {
        signal.throwIfAborted();
        throw toRowcastError(error, 'SOURCE_FAILED', 'The source of the rows failed', { row: batcher.row });
      }
      yield batcher.takeLast();
    },
  };
}
