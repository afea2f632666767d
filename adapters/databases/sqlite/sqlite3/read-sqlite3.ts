import type { ColumnBatch, ReadContext } from '../../../../packages/table/index.js';
import { acquire, CANCEL_AGAIN_MS, type SqlQuery, steppedRead } from '../../shared/index.js';
import type { Sqlite3Database } from '../driver.js';
import { translate } from '../errors.js';
import { Sqlite3Cursor } from './sqlite3-cursor.js';

export async function* readSqlite3(
  query: SqlQuery<Sqlite3Database>,
  context: ReadContext,
): AsyncGenerator<ColumnBatch> {
  const { signal } = context;
  const lease = await acquire(query, signal);
  const database = lease.connection;
  const cursor = new Sqlite3Cursor(database, query, context);

  const { step, stop, end } = steppedRead(signal, async (idle) => {
    // An interrupt hits every statement on the connection, so it is only for one that a pool has lent to us alone.
    const isOurs = database.__knexUid !== undefined && database.__knexTxId === undefined;
    const timer = isOurs ? setInterval(() => database.open && database.interrupt(), CANCEL_AGAIN_MS) : undefined;
    await idle;
    clearInterval(timer);
    await cursor.close();
    lease.release(false);
  });
  try {
    for (let first = true; !cursor.done; first = false) {
      const batch = await step(() => cursor.next());
      if (cursor.done) await stop();
      if (batch.length > 0 || first) yield batch;
    }
  } catch (error) {
    throw signal.aborted ? signal.reason : translate(error);
  } finally {
    await end();
  }
}
