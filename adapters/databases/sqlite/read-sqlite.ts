import { setImmediate } from 'node:timers/promises';
import { messageOf, RowcastError, TimeZone } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import { acquire, connectionLost, multipleResultSets, queryFailed, type SqlQuery } from '../shared/index.js';
import type { SqliteDatabase } from './driver.js';
import { SqliteCursor } from './sqlite-cursor.js';

export function isSqliteClient(client: object): client is SqliteDatabase {
  return 'prepare' in client && 'pragma' in client;
}

function translate(error: unknown): RowcastError {
  if (error instanceof RowcastError) return error;
  if (messageOf(error).includes('connection is not open')) return connectionLost(error);
  return messageOf(error).includes('more than one statement') ? multipleResultSets(error) : queryFailed(error);
}

export async function* readSqlite(query: SqlQuery<SqliteDatabase>, context: ReadContext): AsyncGenerator<ColumnBatch> {
  const { signal } = context;
  const zone = new TimeZone(context.timeZone ?? 'UTC');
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
    cursor = new SqliteCursor(lease.connection, query, zone);
    for (let first = true; !cursor.done; first = false) {
      const batch = cursor.read();
      if (cursor.done) release();
      await setImmediate();
      signal.throwIfAborted();
      if (batch.length > 0 || first) yield batch;
      signal.throwIfAborted();
    }
  } catch (error) {
    throw signal.aborted ? signal.reason : translate(error);
  } finally {
    release();
  }
}
