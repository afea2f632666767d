import type { Dialect } from './query.js';

export type { Dialect };

/** An open connection that was made from a URL. */
export interface Connection {
  dialect: Dialect;
  /** One session: a `pg` client, a `mysql2/promise` connection, or a read-only `better-sqlite3` database. */
  client: object;
  /** Never fails, and may be called twice. */
  close(): Promise<void>;
}

/** Quotes one name, such as a table's without its schema. */
export function quoteIdentifier(dialect: Dialect, name: string): string {
  const quote = dialect === 'mysql' ? '`' : '"';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}
