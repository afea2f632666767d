import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadOptional } from '../../../packages/core/index.js';
import type { Connection } from '../shared/index.js';

export async function connectSqlite(url: string): Promise<Connection> {
  const path = /^file:\/\//i.test(url) ? fileURLToPath(url) : url.replace(/^(sqlite3?|file):(\/\/)?/i, '');
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new Error('there is no such file. Give the path of an SQLite database, or a postgres:// or mysql:// URL.');
  }
  const { default: Database } = await loadOptional('better-sqlite3', 'SQLite', () => import('better-sqlite3'));
  const client = new Database(path, { readonly: true, fileMustExist: true });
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
