import { inCode, RowcastError, toRowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';

export type Dialect = 'postgres' | 'mysql' | 'sqlite' | 'duckdb';

/** A connection, for the length of one query. */
export interface Lease<Connection> {
  connection: Connection;
  /** A pool destroys a connection that is `broken`. A connection that the caller passed in is left alone. */
  release(broken: boolean): void;
  /** The function with which the driver opens its sockets, if the application gave it one. */
  openSocket?: unknown;
}

/** What each database's reader runs. */
export interface SqlQuery<Connection> {
  sql: string;
  params?: readonly unknown[] | Readonly<Record<string, unknown>>;
  acquire(signal: AbortSignal): Promise<Lease<Connection>>;
  /** The driver's own options for this query. */
  options?: Readonly<Record<string, unknown>>;
  /** Asks for each batch's `records`: one array for each row, with the values that the application would get. */
  wantsRecords?: boolean;
  /**
   * At least 1. Asks the database to stop after this many rows, without a change to the SQL. More may come all the same:
   * MySQL puts a query's own LIMIT first, and not every reader can ask.
   */
  limit?: number;
}

/** Runs queries on one kind of database, through the clients of its drivers. */
export interface Reader {
  readonly dialect: Dialect;
  /** Takes a connection from a pool, or borrows a client that is one. */
  lease(client: object): Promise<Lease<object>>;
  read(query: SqlQuery<object>, context: ReadContext): AsyncGenerator<ColumnBatch>;
}

/** The lease of a connection that is the caller's. */
export function borrow<Connection>(connection: Connection): Lease<Connection> {
  return { connection, release: () => {} };
}

/** Waits for a connection, but not past the signal. One that comes too late goes straight back. */
export function acquire<Connection>(query: SqlQuery<Connection>, signal: AbortSignal): Promise<Lease<Connection>> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    signal.addEventListener('abort', giveUp);
    query.acquire(signal).then(
      (lease) => {
        signal.removeEventListener('abort', giveUp);
        if (signal.aborted) lease.release(false);
        else resolve(lease);
      },
      (error) => {
        signal.removeEventListener('abort', giveUp);
        reject(toRowcastError(error, 'CONNECTION_FAILED', 'No database connection could be had'));
      },
    );
  });
}

export function queryFailed(cause: unknown): RowcastError {
  return toRowcastError(cause, 'QUERY_FAILED', 'The query failed');
}

export function connectionLost(cause: unknown): RowcastError {
  return toRowcastError(cause, 'CONNECTION_FAILED', 'The database connection was lost');
}

export function noResultSet(): RowcastError {
  const message = 'The statement gives no result set. Export a SELECT, or a statement with a RETURNING clause.';
  return new RowcastError('NO_RESULT_SET', message);
}

export function multipleResultSets(cause?: unknown): RowcastError {
  const message = `The SQL holds several statements or gives several result sets, and a sheet takes one. ${inCode('Give exportSheets one query for each sheet', 'Give each statement as a query of its own')}.`;
  return new RowcastError('MULTIPLE_RESULT_SETS', message, { cause });
}
