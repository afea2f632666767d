import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadOptional, messageOf, RowcastError } from '../../packages/core/index.js';
import { redactUrl } from './redact-url.js';
import type { Connection } from './shared/index.js';

async function connectSqlite(url: string): Promise<Connection> {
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
  return { dialect: 'sqlite', client, close };
}

async function open(url: string): Promise<Connection> {
  const scheme = /^([a-z][a-z\d+.:-]+):\/\//i.exec(url)?.[1].toLowerCase() ?? 'file';
  if (/^postgres(ql)?$/.test(scheme)) return (await import('./postgres/connect.js')).connectPostgres(url);
  if (/^(mysql2?|mariadb)$/.test(scheme)) return (await import('./mysql/connect.js')).connectMysql(url);
  if (/^(sqlite3?|file)$/.test(scheme)) return connectSqlite(url);
  const message = `${scheme}:// is not a database that rowcast reads. Give a postgres://, mysql:// or mariadb:// URL, or the path of an SQLite file.`;
  throw new RowcastError('UNSUPPORTED_DRIVER', message);
}

/** Such a password cuts the URL short, so that a piece of it would be taken for the host, and show in an error. */
function checkPassword(url: string): void {
  if (!/^(?!sqlite|file)[a-z]\w+:\/\/[^/?#@:[]*:(?!\d+\/[^@]*\?)[^/?#]*[/?#][^@]*@/i.test(url)) return;
  if (/^\w+:\/\/[^/?#]*@[^/?#]*(\/[^@?]*)?\?[\w-]+=/.test(url)) return;
  const message = `The password in ${redactUrl(url)} holds a character that ends a part of a URL. Write / as %2F, ? as %3F and # as %23.`;
  throw new RowcastError('INVALID_OPTION', message);
}

/** Opens one connection to a `postgres://`, `mysql://` or `mariadb://` URL, or to an SQLite file that exists. */
export async function connect(url: string): Promise<Connection> {
  checkPassword(url);
  try {
    return await open(url);
  } catch (error) {
    if (error instanceof RowcastError) throw error;
    // An error about the URL's own text quotes that text.
    const quotesUrl = error instanceof Error && ('input' in error || ('path' in error && error.path === url));
    const reason = messageOf(error).replaceAll(url, redactUrl(url));
    throw new RowcastError('CONNECTION_FAILED', `Cannot connect to ${redactUrl(url)}: ${reason}`, {
      cause: quotesUrl ? undefined : error,
    });
  }
}
