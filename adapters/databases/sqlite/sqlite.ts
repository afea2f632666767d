import { borrow, type DatabaseAdapter } from '../shared/index.js';
import { isSqliteClient, readSqlite } from './read-sqlite.js';

export const sqlite: DatabaseAdapter = {
  dialect: 'sqlite',
  schemes: ['sqlite', 'sqlite3', 'file'],
  knexDrivers: ['better-sqlite3'],
  owns: isSqliteClient,
  lease: async (client) => borrow(client),
  read: readSqlite,
  connect: async (url) => (await import('./connect.js')).connectSqlite(url),
  engine: async () => (await import('./engine.js')).engine,
};
