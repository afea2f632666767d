import { RowcastError } from '../../../packages/core/index.js';
import { DATABASES } from '../../databases/index.js';
import type { DatabaseAdapter } from '../../databases/shared/index.js';

const REPLACEMENTS: Readonly<Record<string, string>> = { mysql: 'mysql2', mariadb: 'mysql2', pgnative: 'pg' };

/** How to get from a driver that has no reader to one that has, if its database has one. */
export function replacementFor(driverName: string): string | undefined {
  const other = REPLACEMENTS[driverName];
  return other && `Set client: '${other}' in knex's configuration, and run: npm install ${other}`;
}

/** The database behind `knex.client`, if there is a reader for its driver. */
export function findDatabase({ driverName }: { driverName: string }): DatabaseAdapter | undefined {
  return DATABASES.find(({ knexDrivers }) => knexDrivers.includes(driverName));
}

/** The same, where a reader is needed. Another driver is an error that names one that has it. */
export function knexDatabase(client: { driverName: string }): DatabaseAdapter {
  const database = findDatabase(client);
  if (database) return database;
  const remedy =
    replacementFor(client.driverName) ??
    `The supported ones are ${DATABASES.flatMap(({ knexDrivers }) => knexDrivers).join(', ')}. With another, give exportSheets a query for each table.`;
  const message = `knex is on the driver ${client.driverName}, which is not supported. ${remedy}`;
  throw new RowcastError('UNSUPPORTED_DRIVER', message);
}
