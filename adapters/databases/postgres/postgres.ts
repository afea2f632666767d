import type { DatabaseAdapter } from '../shared/index.js';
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
