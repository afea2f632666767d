import { borrow, type DatabaseAdapter, type SqlQuery } from '../shared/index.js';
import type { Sqlite3Database } from './driver.js';
import { isSqliteClient, readSqlite } from './read-sqlite.js';

export const sqlite: DatabaseAdapter = {
  dialect: 'sqlite',
  knexDrivers: ['better-sqlite3'],
  owns: isSqliteClient,
  lease: async (client) => borrow(client),
  read: readSqlite,
};

/** The asynchronous package `sqlite3`. */
export const sqlite3: DatabaseAdapter = {
  dialect: 'sqlite',
  knexDrivers: ['sqlite3'],
  owns: (client) => ['prepare', 'parallelize', 'loadExtension', 'interrupt'].every((method) => method in client),
  lease: async (client) => borrow(client),
  async *read(query: SqlQuery<Sqlite3Database>, context) {
    yield* (await import('./sqlite3/index.js')).readSqlite3(query, context);
  },
};
