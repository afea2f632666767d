import type { PgField } from '../postgres/index.js';
import type { TextRow } from '../postgres-cursor/index.js';

export type Parsers = Readonly<Record<number, ((text: string, type: number) => unknown) | undefined>>;

export interface Result {
  fields: Pick<PgField, 'name' | 'dataTypeID'>[];
  rows: TextRow[];
}

/** The slice of PGlite that is used. A transaction has only this much. */
export interface Queryable {
  query(text: string, params?: unknown[], options?: object): Promise<Result>;
  exec(text: string, options?: object): Promise<Result[]>;
}

export interface Database extends Queryable {
  parsers: Parsers;
  transaction(work: (transaction: Queryable) => Promise<void>): Promise<void>;
  isInTransaction?(): boolean;
  runExclusive<T>(work: () => Promise<T>): Promise<T>;
  execProtocol(message: Uint8Array, options: object): Promise<{ messages: { name: string; fields?: PgField[] }[] }>;
}

export function isDatabase(client: object): client is Database {
  return 'execProtocol' in client && 'transaction' in client;
}

export function isPglite(client: object): client is Queryable {
  return isDatabase(client) || ['query', 'sql', 'exec', 'rollback', 'closed'].every((key) => key in client);
}
