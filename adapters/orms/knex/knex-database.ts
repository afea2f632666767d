import { RowcastError } from '../../../packages/core/index.js';
import { DATABASES } from '../../databases/index.js';
import type { DatabaseAdapter } from '../../databases/shared/index.js';

const REPLACEMENTS: Readonly<Record<string, string>> = {
  mysql: 'mysql2',
  mariadb: 'mysql2',
  pgnative: 'pg',
};

/** The database behind `knex.client`. A driver that is not supported is an error that names one that is. */
export function knexDatabase({ driverName }: { driverName: string }): DatabaseAdapter {
  const database = DATABASES.find(({ knexDrivers }) => knexDrivers.includes(driverName));
  if (database) return database;
  const other = REPLACEMENTS[driverName];
  const remedy = other
    ? `Set client: '${other}' in knex's configuration, and run: npm install ${other}`
    : `The supported ones are ${DATABASES.flatMap(({ knexDrivers }) => knexDrivers).join(', ')}. For another, pass the query's stream() to exportRows.`;
  throw new RowcastError(
    'UNSUPPORTED_DRIVER',
    `knex is on the driver ${driverName}, which is not supported. ${remedy}`,
  );
}
