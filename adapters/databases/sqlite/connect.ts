import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadPackage, notInstalled } from '../../../packages/core/index.js';
import type { Connection, Connector } from '../shared/index.js';
import { engine } from './engine.js';
import { sqlite } from './sqlite.js';

async function connectSqlite(url: string, writable = false): Promise<Connection> {
  const path = /^file:\/\//i.test(url) ? fileURLToPath(url) : url.replace(/^(sqlite3?|file):(\/\/)?/i, '');
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new Error('there is no such file. Give the path of an SQLite database, or a postgres:// or mysql:// URL.');
  }
  const { default: Database } = await loadPackage('better-sqlite3', () =>
    import('better-sqlite3').catch(notInstalled('better-sqlite3', 'SQLite')),
  );
  const client = new Database(path, { readonly: !writable, fileMustExist: true });
  try {
    // SQLite looks at the file only when it is first asked something.
    client.pragma('schema_version');
  } catch (error) {
    client.close();
    throw error;
  }
  const close = async (): Promise<void> => {
    // Otherwise the driver refuses to close while a cursor is open.
    if (client.open) client.unsafeMode().close();
  };
  return { client, close };
}

export const sqliteConnector: Connector = {
  database: sqlite,
  schemes: ['sqlite', 'sqlite3', 'file'],
  connect: connectSqlite,
  engine,
};
