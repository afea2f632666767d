/** The slice of knex that is used. */
export interface KnexClient {
  driverName: string;
  config: { postProcessResponse?: unknown };
  connectionSettings?: Readonly<Record<string, unknown>>;
  pool?: { acquire(): { abort?(): void }; numPendingAcquires?(): number };
  logger?: { warn(message: string): void };
  acquireConnection(): Promise<object>;
  releaseConnection(connection: object): unknown;
  stream(connection: object, statement: object, sink?: object, options?: object): unknown;
  canCancelQuery?: boolean;
  cancelQuery(connection: object): Promise<unknown>;
  postProcessResponse(response: unknown, queryContext: unknown): unknown;
}

export interface KnexStatement {
  method: string;
  sql: string;
  options?: Readonly<Record<string, unknown>>;
  timeout?: number;
  returning?: unknown;
  pluck?: string;
  toNative(): { sql: string; bindings: readonly unknown[] };
}

/** A knex query builder, or what `knex.raw` gives. */
export interface KnexQuery {
  client: object;
  toSQL(): unknown;
}

export interface KnexBuilder extends KnexQuery {
  client: KnexClient;
  /** Set by `.connection()`. */
  _connection?: object;
  _single?: { table?: unknown };
  toSQL(): KnexStatement | KnexStatement[];
  queryContext(): unknown;
}
