import { borrow, type Lease } from '../shared/index.js';
import { type Database, isDatabase, type Queryable } from './driver.js';

/** A transaction, which a cursor needs. */
export interface Session {
  transaction: Queryable;
  /** Unknown where the application gave one of its transactions. */
  database?: Database;
  /** Ends the transaction if it is ours, and fails if the commit does. */
  end?(): Promise<void>;
}

/** Whether the application has sent `begin` itself. Asking in SQL waits for the end of any `transaction()`. */
async function hasBegun(database: Database): Promise<boolean> {
  if (database.isInTransaction?.() === false) return false;
  return database.exec('savepoint rowcast; release savepoint rowcast').then(
    () => true,
    (error) => Object(error).code !== '25P01',
  );
}

/** PGlite is one connection. While we hold a transaction, the application's queries wait, and so stay out of it. */
export async function leasePglite(client: Queryable): Promise<Lease<Session>> {
  if (!isDatabase(client)) return borrow({ transaction: client });
  if (await hasBegun(client)) return borrow({ transaction: client, database: client });
  return new Promise((resolve, reject) => {
    const ended: Promise<void> = client.transaction(
      (transaction) =>
        new Promise((release) => {
          const end = (): Promise<void> => {
            release();
            return ended;
          };
          resolve({ connection: { transaction, database: client, end }, release: () => release() });
        }),
    );
    ended.catch(reject);
  });
}
