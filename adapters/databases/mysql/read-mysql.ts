import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import { borrow, type Lease, type SqlQuery, streamQuery } from '../shared/index.js';
import { destroy, type MysqlClient, type MysqlConnection, type MysqlPool } from './driver.js';
import { MysqlQuery } from './mysql-query.js';

export function isMysqlClient(client: object): client is MysqlClient {
  return 'getConnection' in client || ('beginTransaction' in client && 'escapeId' in client);
}

function unwrap(client: MysqlClient): MysqlConnection | MysqlPool {
  if ('pool' in client) return client.pool;
  if ('poolCluster' in client) return client.poolCluster;
  if ('poolNamespace' in client) return client.poolNamespace;
  return 'connection' in client ? client.connection : client;
}

export async function leaseMysql(client: MysqlClient): Promise<Lease<MysqlConnection>> {
  const source = unwrap(client);
  if (!('getConnection' in source)) return borrow(source);
  return new Promise((resolve, reject) => {
    source.getConnection((error, connection) => {
      if (error) return reject(error);
      const release = (broken: boolean): void => (broken ? destroy(connection) : connection.release());
      resolve({ connection, release });
    });
  });
}

export function readMysql(query: SqlQuery<MysqlConnection>, context: ReadContext): AsyncGenerator<ColumnBatch> {
  return streamQuery(query, context, ({ connection }, queue) => new MysqlQuery(query, connection, queue, context));
}
