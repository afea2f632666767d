import { loadPackage, RowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import { borrow, type Lease, queryFailed, type SqlQuery, streamQuery } from '../shared/index.js';
import { canTap } from './can-tap.js';
import { loadCursorPortal } from './cursor-portal.js';
import type { PgClient, PgConnection, PgPool } from './driver.js';
import { PostgresQuery } from './postgres-query.js';
import { socketPortal } from './socket-portal.js';

/** The protocol counts parameters in 16 bits. */
const MAX_PARAMETERS = 65_535;

export function isPostgresClient(client: object): client is PgClient | PgPool {
  return 'getTypeParser' in client || ('totalCount' in client && 'connect' in client);
}

export async function leasePostgres(client: PgClient | PgPool): Promise<Lease<PgClient>> {
  if ('totalCount' in client) {
    const connection = await client.connect();
    return { connection, release: (broken) => connection.release(broken), openSocket: client.options?.stream };
  }
  // pg would keep the query in its queue for ever.
  if ('_connected' in client && !client._connected && '_connecting' in client && !client._connecting) {
    throw new RowcastError('CONNECTION_FAILED', 'The pg client is not connected. Call its connect() first.');
  }
  return borrow(client);
}

/** Turns parameters into text and bytes just as `pg` does. */
async function prepareParams(params: SqlQuery<PgClient>['params'] = []): Promise<unknown[]> {
  if (!Array.isArray(params)) {
    throw new RowcastError('INVALID_SOURCE', 'PostgreSQL takes params as an array, for $1, $2 and so on.');
  }
  if (params.length > MAX_PARAMETERS) {
    const message = `The query has ${params.length} parameters, and PostgreSQL takes ${MAX_PARAMETERS}. Pass a list as one array: = any($1).`;
    throw new RowcastError('LIMIT_EXCEEDED', message);
  }
  if (params.length === 0) return params;
  const { default: utils } = await loadPackage('pg', () => import('pg/lib/utils.js'));
  try {
    return params.map((value) => utils.prepareValue(value));
  } catch (error) {
    throw queryFailed(error);
  }
}

/** `portable` asks for the portable path. `plain` is that, for a server that only speaks PostgreSQL's protocol. */
export async function* readPostgres(
  query: SqlQuery<PgClient>,
  context: ReadContext,
  mode?: 'portable' | 'plain',
): AsyncGenerator<ColumnBatch> {
  const prepared = { ...query, params: await prepareParams(query.params) };
  const portable = mode !== undefined || !['', '0', 'false'].includes(process.env.ROWCAST_PG_PORTABLE ?? '');
  const path = {
    plain: mode === 'plain',
    choose: (connection: PgConnection) => (!portable && canTap(connection) ? socketPortal : loadCursorPortal()),
  };
  yield* streamQuery(prepared, context, (lease, queue) => new PostgresQuery(prepared, lease, queue, context, path));
}
