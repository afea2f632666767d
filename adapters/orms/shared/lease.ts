import { RowcastError } from '../../../packages/core/index.js';
import { databaseOf } from '../../databases/index.js';
import type { Lease } from '../../databases/shared/index.js';

export function unsupportedDriver(orm: string, remedy: string): RowcastError {
  const message = `This ${orm} query does not run on a driver that rowcast reads, such as pg, mysql2 or better-sqlite3. ${remedy}`;
  return new RowcastError('UNSUPPORTED_DRIVER', message);
}

/** The lease of a connection that an ORM took from its pool for us, and that `giveBack` returns. */
export function pooledLease(connection: object, giveBack: () => void): Lease<object> {
  return {
    connection,
    release(broken) {
      if (broken) databaseOf(connection)?.discard?.(connection);
      giveBack();
    },
  };
}
