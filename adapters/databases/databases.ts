import { duckdb } from './duckdb/index.js';
import { mysql } from './mysql/index.js';
import { pglite } from './pglite/index.js';
import { postgres, postgresCompatible } from './postgres/index.js';
import { postgresJs } from './postgres-js/index.js';
import type { DatabaseAdapter } from './shared/index.js';
import { sqlite, sqlite3 } from './sqlite/index.js';

export const DATABASES: readonly DatabaseAdapter[] = [
  postgres,
  postgresJs,
  pglite,
  mysql,
  sqlite,
  sqlite3,
  duckdb,
  postgresCompatible,
];

/** The database behind a driver's pool or connection, if the driver is supported. */
export function databaseOf(client: unknown): DatabaseAdapter | undefined {
  return Object(client) === client ? DATABASES.find(({ owns }) => owns(client as object)) : undefined;
}
