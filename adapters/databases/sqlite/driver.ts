export type SqliteValue = null | string | number | bigint | Buffer;

/** The slice of `better-sqlite3` that is used. */
export interface SqliteDatabase {
  prepare(sql: string): SqliteStatement;
}

export interface SqliteStatement {
  reader: boolean;
  columns(): { name: string; type: string | null }[];
  raw(): this;
  safeIntegers(): this;
  get(): SqliteValue[];
  iterate(params: unknown): IterableIterator<SqliteValue[]>;
}
