import { connect, engineOf } from '../../../adapters/databases/index.js';
import { type DatabaseAdapter, type Engine, Session, within } from '../../../adapters/databases/shared/index.js';
import { type KnexClient, knexDatabase, leaseFromPool } from '../../../adapters/orms/knex/index.js';
import { RowcastError, toRowcastError } from '../../core/index.js';
import { throwIfCancelled, unlessCancelled } from '../cancellation.js';

/** A knex instance, a `postgres://` or `mysql://` URL, or the path of an SQLite file. */
export type Database = string | { client: object; raw(sql: string): unknown };

export interface OpenSession {
  session: Session;
  engine: Engine;
}

interface Loan {
  adapter: DatabaseAdapter;
  client: object;
  release(broken: boolean): unknown;
}

/** How long a connection gets to end its transaction before it is closed instead. */
const CLEAN_UP_MS = 3000;

export function isDatabase(value: unknown): value is Database {
  return typeof value === 'string' ? value !== '' : typeof value === 'function' && 'client' in value && 'raw' in value;
}

async function borrow(database: Database, signal: AbortSignal, writable: boolean): Promise<Loan> {
  if (typeof database === 'string') {
    const { database: adapter, client, close } = await connect(database, writable);
    return { adapter, client, release: close };
  }
  const knex = database.client as KnexClient & { transacting?: boolean };
  if (knex.transacting) {
    throw new RowcastError(
      'INVALID_SOURCE',
      'A dump opens its own transaction. Pass the knex instance, not a transaction.',
    );
  }
  const adapter = knexDatabase(knex);
  try {
    const { connection, release } = await leaseFromPool(knex, signal);
    return { adapter, client: connection, release };
  } catch (error) {
    throwIfCancelled(signal);
    throw toRowcastError(error, 'CONNECTION_FAILED', 'Could not get a connection from knex');
  }
}

/** Opens a session, which the caller must `close`. `waiting` ends the wait for a connection. */
export async function openSession(
  database: Database,
  signal: AbortSignal,
  waiting: AbortSignal = signal,
  writable = false,
): Promise<OpenSession & { close(patience?: number): Promise<void> }> {
  const asked = borrow(database, waiting, writable);
  const { adapter, client, release } = await unlessCancelled(asked, waiting).catch((error: unknown) => {
    asked.then((loan) => loan.release(false)).catch(() => {});
    throw error;
  });
  const session = new Session(adapter, client, signal);
  async function close(patience = CLEAN_UP_MS): Promise<void> {
    let isClean = false;
    const reset = session.reset().then(() => {
      isClean = true;
    });
    await within(patience, reset).catch(() => {});
    // An SQLite database may live in its only connection.
    await release(!isClean && adapter.dialect !== 'sqlite');
  }
  return { session, engine: engineOf(adapter), close };
}
