import type { DatabaseAdapter } from '../shared/index.js';
import type { PgClient } from './driver.js';
import { isPostgresClient, leasePostgres, readPostgres } from './read-postgres.js';

export const postgres: DatabaseAdapter = {
  dialect: 'postgres',
  schemes: ['postgres', 'postgresql'],
  knexDrivers: ['pg'],
  owns: isPostgresClient,
  lease: leasePostgres,
  read: readPostgres,
  discard(client: PgClient) {
    client.end().catch(() => {});
    client.connection?.stream.destroy?.();
  },
  connect: async (url) => (await import('./connect.js')).connectPostgres(url),
  engine: async () => (await import('./engine.js')).engine,
};
