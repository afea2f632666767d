import type { DatabaseAdapter, SqlQuery } from '../shared/index.js';
import type { PgClient } from './driver.js';
import { isPostgresClient, leasePostgres, readPostgres } from './read-postgres.js';

export const postgres: DatabaseAdapter = {
  dialect: 'postgres',
  knexDrivers: ['pg'],
  owns: isPostgresClient,
  lease: leasePostgres,
  read: readPostgres,
  discard(client: PgClient) {
    client.end().catch(() => {});
    client.connection?.stream.destroy?.();
  },
};

/** Servers that speak PostgreSQL's protocol through `pg`, and lack its catalogue, its settings or its savepoints. */
export const postgresCompatible: DatabaseAdapter = {
  ...postgres,
  knexDrivers: ['cockroachdb', 'pg-redshift'],
  owns: () => false,
  read: (query: SqlQuery<PgClient>, context) => readPostgres(query, context, 'plain'),
};
