import { borrow, type DatabaseAdapter } from '../shared/index.js';
import { isSqliteClient, readSqlite } from './read-sqlite.js';

export const sqlite: DatabaseAdapter = {
  dialect: 'sqlite',
  knexDrivers: ['better-sqlite3'],
  owns: isSqliteClient,
  lease: async (client) => borrow(client),
  read: readSqlite,
};
