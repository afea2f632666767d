import type { CursorRow } from '../postgres-cursor/index.js';

/** The slice of postgres.js that is used. A column's `name` has been through `transform.column`, and `_name` has not. */
export interface Field {
  name: string;
  _name?: string;
  type: number;
  table: number;
  number: number;
  parser?: ((text: string) => unknown) | null;
}

export interface Transform {
  /** The driver's own transforms, such as `postgres.camel`, have `keys`: they only rename the keys of JSON. */
  value: { from?: ((value: unknown, field: Field) => unknown) & { keys?: unknown } };
  row: { from?: (row: object) => unknown };
}

/** It is a promise that runs when it is awaited, so it must never be what an async function returns. */
export interface Query extends Promise<unknown> {
  strings: readonly string[];
  args: readonly unknown[];
  /** Sends a query to the pool, the transaction or the reserved connection that this one belongs to. */
  handler: { options?: { transform: Transform } };
  options: object;
  executed: boolean;
  untransformed?: boolean;
  ownParsers?: unknown;
  /** Set by `values()` and `raw()`, whose rows are arrays. */
  isRaw?: boolean | 'values';
  raw(): Query;
  values(): Query;
  transform(on: false): Query;
  describe(): Query;
  cursor(rows: { valueOf(): number }): AsyncIterable<CursorRow[]>;
  cancel(): Promise<void>;
}

export interface Sql {
  unsafe(text: string, params: unknown[]): Query;
}

/** `identifier` came with version 4, whose queries can be read past the application's transforms. */
export function isSql(client: object): client is Sql {
  return typeof client === 'function' && 'unsafe' in client && 'typed' in client && 'identifier' in client;
}

export function isQuery(data: object): data is Query {
  return 'strings' in data && 'handler' in data && 'cursor' in data && 'describe' in data;
}
