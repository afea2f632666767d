import { setImmediate } from 'node:timers/promises';
import { RowcastError, unlessAborted } from '../../../packages/core/index.js';
import { BATCH_ROWS, type ColumnBatch, type ReadContext } from '../../../packages/table/index.js';
import { queryFailed } from '../shared/index.js';
import { batchesOf } from './batches.js';
import type { DuckdbChunk, DuckdbReader, DuckdbResult } from './driver.js';

type NextChunk = () => Promise<DuckdbChunk | null>;

/** A second export of one of these would be empty. */
const spent = new WeakSet<object>();

function readerChunks(reader: DuckdbReader): NextChunk {
  let end = 0;
  return async () => {
    const start = end;
    await reader.readUntil(start + BATCH_ROWS);
    end = Math.min(reader.currentRowCount, start + BATCH_ROWS);
    return {
      rowCount: end - start,
      getColumnVector: (column) => ({ getItem: (row) => reader.value(column, start + row) }),
    };
  };
}

function resultChunks(result: DuckdbResult): NextChunk {
  let at = 0;
  // By number, so that rows which the application has already fetched are not missed.
  if (result.getChunk) return async () => (at < (result.chunkCount ?? 0) && result.getChunk?.(at++)) || null;
  if (spent.has(result)) {
    const message = 'This DuckDB stream has already been exported. Run the query again, or give { client, sql }.';
    throw new RowcastError('INVALID_SOURCE', message);
  }
  spent.add(result);
  return () => result.fetchChunk();
}

export async function* readResult(
  result: DuckdbResult | DuckdbReader,
  { signal }: ReadContext,
): AsyncGenerator<ColumnBatch> {
  const fetch = 'readUntil' in result ? readerChunks(result) : resultChunks(result);
  const next: NextChunk = async () => {
    // Rows that are in memory would never give the event loop a turn.
    await setImmediate();
    signal.throwIfAborted();
    return unlessAborted(fetch(), signal, () => signal.reason);
  };
  try {
    yield* batchesOf(result, next);
  } catch (error) {
    throw signal.aborted ? signal.reason : queryFailed(error);
  } finally {
    // An open stream blocks its connection.
    if (spent.has(result)) (result as DuckdbResult).closeSync?.();
  }
}
