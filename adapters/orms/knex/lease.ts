import type { Socket } from 'node:net';
import { toRowcastError } from '../../../packages/core/index.js';
import { borrow, type Lease } from '../../databases/shared/index.js';
import type { KnexBuilder, KnexClient, KnexStatement } from './driver.js';

/** `acquireConnection`, except that the signal takes the request out of the pool's queue, with its timer. */
async function acquireFromPool(client: KnexClient, signal: AbortSignal): Promise<object> {
  const { pool, logger } = client;
  if (!pool) return client.acquireConnection();
  let request: { abort?(): void } | undefined;
  const withdraw = (): void => request?.abort?.();
  const acquire = (): unknown => {
    request = pool.acquire();
    return request;
  };
  const warn = (message: string): unknown => signal.aborted || logger?.warn(message);
  const watched: KnexClient = Object.create(client, {
    pool: { value: Object.create(pool, { acquire: { value: acquire } }) },
    logger: { value: Object.create(logger ?? null, { warn: { value: warn } }) },
  });
  signal.addEventListener('abort', withdraw);
  try {
    return await watched.acquireConnection();
  } finally {
    signal.removeEventListener('abort', withdraw);
  }
}

function discard(connection: { stream?: Socket; connection?: { stream?: Socket }; _socket?: Socket }): void {
  // knex's own mark, which makes the pool replace the connection.
  Object.assign(connection, { __knex__disposed: 'an export left the connection in doubt' });
  (connection.stream ?? connection.connection?.stream ?? connection._socket)?.destroy();
}

/**
 * Goes through knex's `stream` up to where it would call the driver. So listeners and debug logs see the query, and a
 * transaction that has ended refuses it, since its connection may be someone else's by now.
 */
async function announce(client: KnexClient, connection: object, statement: KnexStatement): Promise<void> {
  const own = Object.getOwnPropertyDescriptor(client, '_stream');
  let outcome: unknown;
  try {
    Object.assign(client, { _stream: () => {} });
    outcome = client.stream(connection, { ...statement });
  } finally {
    if (own) Object.defineProperty(client, '_stream', own);
    else Reflect.deleteProperty(client, '_stream');
  }
  await outcome;
}

/** A connection from knex's pool, or that of the transaction whose client this is. */
export async function leaseFromPool(client: KnexClient, signal: AbortSignal): Promise<Lease<object>> {
  const connection = await acquireFromPool(client, signal);
  const release = (broken: boolean): void => {
    // A transaction has no pool, and knex forgets its own when it is destroyed.
    if (!client.pool) return;
    if (broken) discard(connection);
    client.releaseConnection(connection);
  };
  return { connection, release };
}

/** The connection that knex would run the query on. That of a transaction or of `.connection()` is the caller's. */
export async function leaseKnex(
  query: KnexBuilder,
  statement: KnexStatement,
  signal: AbortSignal,
): Promise<Lease<object>> {
  const { client } = query;
  const lease = query._connection ? borrow(query._connection) : await leaseFromPool(client, signal);
  try {
    await announce(client, lease.connection, statement);
  } catch (error) {
    lease.release(false);
    throw toRowcastError(error, 'QUERY_FAILED', 'knex refused the query');
  }
  return { ...lease, openSocket: client.connectionSettings?.stream };
}
