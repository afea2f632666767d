import knex, { type Knex } from 'knex';
import Client from 'knex/lib/dialects/sqlite3/index.js';
import sqlite3 from 'sqlite3';

/** The root's knex does not look among the tests' packages for its driver. */
class Sqlite3Client extends Client {
  _driver() {
    return sqlite3;
  }
}

export const knexOnSqlite3 = (filename: string, config: Knex.Config = {}) =>
  knex({ client: Sqlite3Client, connection: { filename }, useNullAsDefault: true, ...config });
