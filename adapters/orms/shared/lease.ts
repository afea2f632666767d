import type { Socket } from 'node:net';
import { RowcastError } from '../../../packages/core/index.js';
import { isMysqlClient, leaseMysql } from '../../databases/mysql/index.js';
import { isPostgresClient, leasePostgres } from '../../databases/postgres/index.js';
import { borrow, type Dialect, type Lease } from '../../databases/shared/index.js';
import { isSqliteClient } from '../../databases/sqlite/index.js';

export function unsupportedDriver(orm: string, remedy: string): RowcastError {
  const message = `This ${orm} query does not run on pg, mysql2 or better-sqlite3, which are the drivers that rowcast reads. ${remedy}`;
  return new RowcastError('UNSUPPORTED_DRIVER', message);
}

/** The database behind a driver's pool or connection, if the driver is supported. */
export function dialectOf(client: unknown): Dialect | undefined {
  if (typeof client !== 'object' || client === null) return undefined;
  if (isPostgresClient(client)) return 'postgres';
  if (isMysqlClient(client)) return 'mysql';
  return isSqliteClient(client) ? 'sqlite' : undefined;
}

export async function leaseClient(client: object): Promise<Lease<object>> {
  if (isPostgresClient(client)) return leasePostgres(client);
  return isMysqlClient(client) ? leaseMysql(client) : borrow(client);
}

/** Closes a connection in the way that its driver's pool notices, without an `error` event that nobody expects. */
function discard(connection: object): void {
  if ('getTypeParser' in connection) {
    const client = connection as unknown as { end(): Promise<void>; connection: { stream: Socket } };
    client.end().catch(() => {});
    client.connection.stream.destroy();
  } else if ('stream' in connection) {
    const client = connection as { destroy(): void; stream: Socket };
    client.destroy();
    client.stream.destroy();
  }
}

/** The lease of a connection that an ORM took from its pool for us, and that `giveBack` returns. */
export function pooledLease(connection: object, giveBack: () => void): Lease<object> {
  return {
    connection,
    release(broken) {
      if (broken) discard(connection);
      giveBack();
    },
  };
}
