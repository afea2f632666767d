import { isIPv6 } from 'node:net';
import { RowcastError } from '../core/index.js';

export const URL_HELP =
  'postgres://..., mysql://..., mariadb://... or the path of an SQLite file (default: $DATABASE_URL, or the PG* variables that psql reads)';

/** The database that psql would open. The password and the TLS settings are read from their variables on connecting. */
function postgresUrl(): string | undefined {
  const { PGHOST, PGPORT, PGUSER, PGDATABASE, PGSERVICE } = process.env;
  if (PGSERVICE) {
    const message = 'PGSERVICE is set, and rowcast does not read service files. Give the URL of the database.';
    throw new RowcastError('INVALID_OPTION', message);
  }
  if (!(PGHOST || PGPORT || PGUSER || PGDATABASE)) return undefined;
  const user = PGUSER ? `${encodeURIComponent(PGUSER)}@` : '';
  const host = isIPv6(PGHOST ?? '') ? `[${PGHOST}]` : encodeURIComponent(PGHOST || 'localhost');
  return `postgres://${user}${host}${PGPORT ? `:${PGPORT}` : ''}/${encodeURI(PGDATABASE ?? '')}`;
}

/** Commander is not given the variable as a default, since its help would then show the password. */
export function databaseUrl(argument: string | undefined): string {
  const url = argument ?? (process.env.DATABASE_URL || postgresUrl());
  if (url) return url;
  throw new RowcastError(
    'INVALID_OPTION',
    'No database was given. Give its URL or path, or set DATABASE_URL, or PGHOST and PGDATABASE.',
  );
}
