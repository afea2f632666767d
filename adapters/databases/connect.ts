import { RowcastError, redactUrl } from '../../packages/core/index.js';
import { connectionError } from './connection-error.js';
import { CONNECTORS } from './connectors.js';
import type { Connection, DatabaseAdapter, Dialect, Statement } from './shared/index.js';

export interface DatabaseConnection extends Connection {
  database: DatabaseAdapter;
}

/** Gives the one statement that a connection is for. */
type Only = (dialect: Dialect) => Statement;

async function open(url: string, writable: boolean, only?: Only): Promise<DatabaseConnection> {
  const scheme = /^([a-z][a-z\d+.:-]+):\/\//i.exec(url)?.[1].toLowerCase() ?? 'file';
  const connector = CONNECTORS.find(({ schemes }) => schemes.includes(scheme));
  if (connector)
    return {
      database: connector.database,
      ...(await connector.connect(url, writable, only?.(connector.database.dialect))),
    };
  const message = `${redactUrl(url)} is not a database that rowcast reads. Give a postgres://, mysql:// or mariadb:// URL, or the path of an SQLite file.`;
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
export async function connect(url: string, writable = false, only?: Only): Promise<DatabaseConnection> {
  checkPassword(url);
  return open(url, writable, only).catch((error) => {
    throw connectionError(error, url);
  });
}
