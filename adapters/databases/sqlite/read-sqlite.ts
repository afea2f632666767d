import { setImmediate } from 'node:timers/promises';
import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import { acquire, type SqlQuery } from '../shared/index.js';
import type { ChildDatabase, SqliteDatabase } from './driver.js';
import { translate } from './errors.js';
import { SqliteCursor } from './sqlite-cursor.js';

/** How many slices of time the first batch may take to fill. The unit of a column's dates is told from it. */
const FIRST_BATCH_SLICES = 32;

export function isSqliteClient(client: object): client is SqliteDatabase | ChildDatabase {
  return 'readInChild' in client || ('prepare' in client && ('pragma' in client || 'createSession' in client));
}

export async function* readSqlite(
  query: SqlQuery<SqliteDatabase | ChildDatabase>,
  context: ReadContext,
): AsyncGenerator<ColumnBatch> {
  const { signal } = context;
  const lease = await acquire(query, signal);
  let cursor: SqliteCursor | undefined;
  let leased = true;
  const release = (): void => {
    if (!leased) return;
    leased = false;
    signal.removeEventListener('abort', release);
    cursor?.close();
    lease.release(false);
  };
  signal.addEventListener('abort', release);
  try {
    signal.throwIfAborted();
    if ('readInChild' in lease.connection) return yield* lease.connection.readInChild(query, signal);
    cursor = new SqliteCursor(lease.connection, query);
    for (let first = true, slices = 1; !cursor.done; slices++) {
      const complete = cursor.fill();
      if (cursor.done) release();
      await setImmediate();
      signal.throwIfAborted();
      if (first && !complete && slices < FIRST_BATCH_SLICES) continue;
      const batch = cursor.take();
      if (batch.length > 0 || first) yield batch;
      first = false;
      signal.throwIfAborted();
    }
  } catch (error) {
    throw signal.aborted ? signal.reason : translate(error);
  } finally {
    release();
  }
}
