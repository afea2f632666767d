import type { Engine, Statement } from './engine.js';
import type { Reader } from './query.js';

/** An open connection that was made from a URL. */
export interface Connection {
  /** One session: a `pg` client, a `mysql2/promise` connection, or an SQLite database. */
  client: object;
  /** Never fails, and may be called twice. */
  close(): Promise<void>;
}

/** One kind of database, as exports meet it: through a client that the application has opened. */
export interface DatabaseAdapter extends Reader {
  /** knex's `driverName` of each driver that is read. */
  readonly knexDrivers: readonly string[];
  /** Whether this is a pool or a connection of one of its drivers. */
  owns(client: object): boolean;
  /** Closes a pool's connection in the way that the pool notices, without an `error` event that nobody expects. */
  discard?(connection: object): void;
}

/** What the command line and dumps need as well. It stands apart, so that a bundle that only exports holds no driver. */
export interface Connector {
  readonly database: DatabaseAdapter;
  /** The schemes of its URLs. A plain path counts as `file`. */
  readonly schemes: readonly string[];
  /** A file is opened read-only, unless `writable`. `only` is the one statement that will run, if that is known. */
  connect(url: string, writable?: boolean, only?: Statement): Promise<Connection>;
  readonly engine: Engine;
}
