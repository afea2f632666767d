import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';

/** The slice of `pg` that is used. `Connection` is what `pg` hands to a custom query, as it does to `pg-cursor`. */
export interface PgConnection extends EventEmitter {
  stream: EventEmitter & Partial<Socket>;
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: number): void;
  query(text: string): void;
  parse(message: { text: string }): void;
  bind(message: { portal?: string; values: readonly unknown[] }): void;
  describe(message: { type: 'P'; name: string }): void;
  execute(message: { portal?: string; rows?: number }): void;
  close(message: { type: 'P'; name: string }): void;
  flush(): void;
  sync(): void;
}

export interface PgClient extends EventEmitter {
  /** `pg-native` has none. */
  connection?: PgConnection;
  pipeline?: boolean;
  host: string;
  port: number;
  ssl: unknown;
  sslNegotiation?: string;
  processID: number;
  secretKey: number;
  query(query: object): unknown;
  end(): Promise<void>;
  getTypeParser(oid: number, format: 'text'): (text: string) => unknown;
}

export interface PgPool {
  totalCount: number;
  options?: { stream?: unknown };
  connect(): Promise<PgClient & { release(destroy: boolean): void }>;
}

export interface PgField {
  name: string;
  /** Both are 0 for an expression. */
  tableID: number;
  columnID: number;
  dataTypeID: number;
  dataTypeModifier: number;
}

export interface PgError extends Error {
  code?: string;
  routine?: string;
  /** Counts the characters of the SQL from 1. */
  position?: string;
  hint?: string;
}

export type TextRow = (string | null)[];

/** What `pg` takes as a custom query. Tracing libraries read `text` and `values`, and wrap `callback`. */
export interface Submittable {
  text: string;
  values: readonly unknown[];
  callback(error?: unknown, result?: object): void;
  submit(): void;
  handleError(error: Error): void;
  handleReadyForQuery(): void;
}
