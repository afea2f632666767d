import type { ColumnBatch } from '../../../packages/table/index.js';
import type { SqlQuery } from '../shared/index.js';

export type SqliteValue = null | string | number | bigint | Uint8Array;

/** The slice of `better-sqlite3` that is used. */
export interface BetterDatabase {
  prepare(sql: string): BetterStatement;
  pragma(sql: string): unknown;
  function(name: string, options: object, call: (...values: SqliteValue[]) => unknown): unknown;
}

export interface BetterStatement {
  reader: boolean;
  columns(): { name: string; type: string | null }[];
  raw(): this;
  safeIntegers(): this;
  get(): SqliteValue[];
  iterate(params: unknown): IterableIterator<SqliteValue[]>;
}

/** The slice of `node:sqlite`'s `DatabaseSync` that is used. */
export interface NodeDatabase {
  readonly isOpen: boolean;
  readonly isTransaction: boolean;
  prepare(sql: string): NodeStatement;
  exec(sql: string): void;
  close(): void;
}

export interface NodeStatement {
  columns(): { name: string; type: string | null }[];
  /** Missing before Node 22.16, and in Node 23. */
  setReturnArrays?(enabled: boolean): void;
  setReadBigInts(enabled: boolean): void;
  get(): Record<string, SqliteValue>;
  iterate(named: object, ...anonymous: unknown[]): IterableIterator<SqliteValue[]>;
}

/** A database of either synchronous driver. */
export type SqliteDatabase = BetterDatabase | NodeDatabase;

/** A database that is open in a child process. */
export interface ChildDatabase {
  readInChild(query: SqlQuery<object>, signal: AbortSignal): AsyncGenerator<ColumnBatch>;
}

export type Callback<Result> = (error: Error | null, result?: Result) => void;
export type Sqlite3Row = Record<string, Exclude<SqliteValue, bigint>>;

/** The slice of the package `sqlite3` that is used. */
export interface Sqlite3Database {
  readonly open: boolean;
  prepare(sql: string, callback: Callback<void>): Sqlite3Statement;
  all(sql: string, params: unknown[], callback: Callback<Sqlite3Row[]>): void;
  exec(sql: string, callback: Callback<void>): void;
  interrupt(): void;
  close(callback: Callback<void>): void;
  /** knex's marks on a connection of its pool, and on one that has served a transaction. */
  __knexUid?: string;
  __knexTxId?: string;
}

export interface Sqlite3Statement {
  bind(params: unknown[], callback: Callback<void>): void;
  /** Steps to the next row. */
  get(callback: Callback<Sqlite3Row>): void;
  finalize(callback: () => void): void;
}
