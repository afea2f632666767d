import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { RowcastError } from '../../../packages/core/index.js';
import type { Connection, Connector, Statement } from '../shared/index.js';
import type { SqliteDatabase } from './driver.js';
import { engine } from './engine.js';
import { openFile } from './open-file.js';
import { isQuick } from './quick-query.js';
import { sqlite, sqlite3 } from './sqlite.js';

/** No driver can interrupt a statement, so what may take long is read in a process that can be killed. */
async function connectSqlite(url: string, writable = false, only?: Statement): Promise<Connection> {
  const path = /^file:\/\//i.test(url) ? fileURLToPath(url) : url.replace(/^(sqlite3?|file):(\/\/)?/i, '');
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new Error('there is no such file. Give the path of an SQLite database, or a postgres:// or mysql:// URL.');
  }
  const here = await openFile(path, writable);
  if (writable || (only && isQuick(here.client as SqliteDatabase, only))) return here;
  const child = await (await import('./child/index.js')).openInChild(path);
  if (!child) return here;
  await here.close();
  return child;
}

export const sqliteConnector: Connector = {
  database: sqlite,
  schemes: ['sqlite', 'sqlite3', 'file'],
  connect: connectSqlite,
  engine,
};

async function refuseDump(): Promise<never> {
  const message =
    "A dump cannot hold its snapshot through the sqlite3 package. Give the file's path as the database, or set client: 'better-sqlite3' in knex's configuration.";
  throw new RowcastError('UNSUPPORTED_DRIVER', message);
}

/** No URL opens `sqlite3`, but a dump may be given a knex instance that is on it. */
export const sqlite3Connector: Connector = {
  database: sqlite3,
  schemes: [],
  connect: refuseDump,
  engine: { catalog: refuseDump, columns: refuseDump, prepare: refuseDump, begin: refuseDump },
};
