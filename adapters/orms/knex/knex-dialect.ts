import { RowcastError } from '../../../packages/core/index.js';
import type { Dialect } from '../../databases/shared/index.js';

const DIALECTS: Readonly<Record<string, Dialect>> = { pg: 'postgres', mysql2: 'mysql', 'better-sqlite3': 'sqlite' };
const REPLACEMENTS: Readonly<Record<string, string>> = {
  sqlite3: 'better-sqlite3',
  mysql: 'mysql2',
  mariadb: 'mysql2',
  pgnative: 'pg',
};

/** The database behind `knex.client`. A driver that is not supported is an error that names one that is. */
export function knexDialect({ driverName }: { driverName: string }): Dialect {
  if (Object.hasOwn(DIALECTS, driverName)) return DIALECTS[driverName];
  const other = REPLACEMENTS[driverName];
  const remedy = other
    ? `Set client: '${other}' in knex's configuration, and run: npm install ${other}`
    : `The supported ones are ${Object.keys(DIALECTS).join(', ')}. For another, pass the query's stream() to exportRows.`;
  throw new RowcastError(
    'UNSUPPORTED_DRIVER',
    `knex is on the driver ${driverName}, which is not supported. ${remedy}`,
  );
}
