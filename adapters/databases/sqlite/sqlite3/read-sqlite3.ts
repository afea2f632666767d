import { unlessAborted } from '../../../../packages/core/index.js';
import type { ColumnBatch, ReadContext } from '../../../../packages/table/index.js';
import { acquire, CANCEL_AGAIN_MS, type SqlQuery, within } from '../../shared/index.js';
import type { Sqlite3Database } from '../driver.js';
import { translate } from '../errors.js';
import { Sqlite3Cursor } from './sqlite3-cursor.js';

/** How long a failed export waits for a statement that is still at work. */
const GRACE_MS = 1000;

export async function* readSqlite3(
  query: SqlQuery<Sqlite3Database>,
  context: ReadContext,
): AsyncGenerator<ColumnBatch> {
  const { signal } = context;
  const lease = await acquire(query, signal);
  const database = lease.connection;
  const cursor = new Sqlite3Cursor(database, query, context);
  let reading: Promise<unknown> = Promise.resolve();

  async function close(): Promise<void> {
    // An interrupt hits every statement on the connection, so it is only for one that a pool has lent to us alone.
    const isOurs = database.__knexUid !== undefined && database.__knexTxId === undefined;
    const timer = isOurs ? setInterval(() => database.open && database.interrupt(), CANCEL_AGAIN_MS) : undefined;
    await reading.catch(() => {});
    clearInterval(timer);
    await cursor.close();
    lease.release(false);
  }
  let closing: Promise<void> | undefined;
  const stop = (): Promise<void> => {
    closing ??= close();
    return closing;
  };

  signal.addEventListener('abort', stop);
  try {
    for (let first = true; !cursor.done; first = false) {
      signal.throwIfAborted();
      const next = cursor.next();
      reading = next;
      const batch = await unlessAborted(next, signal, () => signal.reason);
      if (cursor.done) await stop();
      if (batch.length > 0 || first) yield batch;
    }
  } catch (error) {
    throw signal.aborted ? signal.reason : translate(error);
  } finally {
    signal.removeEventListener('abort', stop);
    await within(GRACE_MS, stop());
  }
}
