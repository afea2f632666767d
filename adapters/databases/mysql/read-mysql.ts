import { isPromise, RowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import { borrow, type Lease, type SqlQuery, streamQuery } from '../shared/index.js';
import { destroy, type MysqlClient, type MysqlConnection, type MysqlPool } from './driver.js';
import { isMariadbPackage, mariadbPackage } from './mariadb-package.js';
import { MysqlQuery } from './mysql-query.js';

export function isMysqlClient(client: object): client is MysqlClient {
  if (isMariadbPackage(client)) return false;
  return 'getConnection' in client || ('beginTransaction' in client && 'escapeId' in client);
}

function unwrap(client: MysqlClient): MysqlConnection | MysqlPool {
  if ('pool' in client) return client.pool;
  if ('poolCluster' in client) return client.poolCluster;
  if ('poolNamespace' in client) return client.poolNamespace;
  return 'connection' in client ? client.connection : client;
}

function unknownPool(): RowcastError {
  const message =
    "The client's getConnection is not that of mysql2. Give the driver's own pool, or query it through knex.";
  return new RowcastError('UNSUPPORTED_DRIVER', message);
}

export async function leaseMysql(client: MysqlClient): Promise<Lease<MysqlConnection>> {
  const source = unwrap(client);
  if (!('getConnection' in source)) return borrow(source);
  return new Promise((resolve, reject) => {
    // A wrapper around another driver is known only by what it gives.
    const refuse = (connection: { release?(): unknown }): void => {
      connection.release?.();
      reject(isMariadbPackage(connection) ? mariadbPackage() : unknownPool());
    };
    const promised = source.getConnection((error, connection) => {
      if (error) return reject(error);
      if (isMariadbPackage(connection)) return refuse(connection);
      const release = (broken: boolean): void => (broken ? destroy(connection) : connection.release());
      resolve({ connection, release });
    });
    if (isPromise(promised))
      Promise.resolve(promised as Promise<object>)
        .then(refuse)
        .catch(reject);
  });
}

export function readMysql(query: SqlQuery<MysqlConnection>, context: ReadContext): AsyncGenerator<ColumnBatch> {
  return streamQuery(query, context, ({ connection }, queue) => new MysqlQuery(query, connection, queue, context));
}
