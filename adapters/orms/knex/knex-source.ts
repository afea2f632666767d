import { isRecord, RowcastError, toRowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext, TableSource } from '../../../packages/table/index.js';
import { reportTypeCast } from '../../databases/mysql/index.js';
import { type Lease, multipleResultSets, noResultSet } from '../../databases/shared/index.js';
import { hasQueuedQuery, postProcess } from '../../hooks/index.js';
import type { KnexBuilder, KnexQuery, KnexStatement } from './driver.js';
import { findDatabase, knexDatabase } from './knex-database.js';
import { leaseKnex } from './lease.js';
import { readStream } from './read-stream.js';
import { type RowMapper, responseHook } from './response-hook.js';

const CHANGES = ['insert', 'update', 'del', 'counter', 'truncate'];

export function isKnexQuery(data: unknown): data is KnexQuery {
  if (!isRecord(data) || typeof data.toSQL !== 'function') return false;
  return isRecord(data.client) && typeof data.client.acquireConnection === 'function';
}

function compile(query: KnexBuilder): KnexStatement {
  let statement: KnexStatement | KnexStatement[];
  try {
    statement = query.toSQL();
  } catch (error) {
    throw toRowcastError(error, 'QUERY_FAILED', 'knex cannot build the query');
  }
  if (Array.isArray(statement)) throw statement.length > 1 ? multipleResultSets() : noResultSet();
  if (!statement.sql || (CHANGES.includes(statement.method) && !statement.returning)) throw noResultSet();
  return statement;
}

/** `orders`, from `shop.orders as o` or from `{ o: 'orders' }`. */
function tableName(table: unknown): string | undefined {
  const names = isRecord(table) && !isKnexQuery(table) ? Object.values(table) : [table];
  if (names.length !== 1 || typeof names[0] !== 'string') return undefined;
  return names[0].split(/ as /i)[0].split('.').at(-1)?.trim() || undefined;
}

/** knex's `.timeout()` runs from the wait for a connection until the last row is read, and always cancels the query. */
async function* withTimeout(
  timeout: number,
  context: ReadContext,
  read: (context: ReadContext) => AsyncIterable<ColumnBatch>,
): AsyncGenerator<ColumnBatch> {
  context.signal.throwIfAborted();
  const controller = new AbortController();
  const forward = (): void => controller.abort(context.signal.reason);
  const timer = setTimeout(() => {
    const message = `The query took longer than its knex timeout of ${timeout} ms. Raise it, or export less.`;
    const error = new RowcastError('TIMEOUT', message, { cause: new DOMException(message, 'TimeoutError') });
    controller.abort(error);
    context.fail?.(error);
  }, timeout);
  context.signal.addEventListener('abort', forward);
  try {
    yield* read({ ...context, signal: controller.signal });
  } finally {
    clearTimeout(timer);
    context.signal.removeEventListener('abort', forward);
  }
}

/** knex gives the SQL, the bindings and the connection. The rows come from the driver. */
export function knexSource(knexQuery: KnexQuery, mapRows?: RowMapper): TableSource {
  const builder = knexQuery as KnexBuilder;
  // pg-native has no cursor, so knex cannot stream it.
  const database = (builder.client.driverName === 'pgnative' ? knexDatabase : findDatabase)(builder.client);
  const statement = compile(builder);
  const { sql, bindings } = statement.toNative();
  const hook = responseHook(builder, statement, mapRows);
  function read(context: ReadContext): AsyncIterable<ColumnBatch> {
    if (!database) return readStream(builder, statement, hook, context);
    reportTypeCast({ ...builder.client.connectionSettings, ...statement.options }.typeCast, context);
    let connection: object | undefined;
    async function acquire(signal: AbortSignal): Promise<Lease<object>> {
      const lease = await leaseKnex(builder, statement, signal);
      connection = lease.connection;
      return lease;
    }
    const query = { sql, params: bindings, options: statement.options, wantsRecords: hook !== undefined, acquire };
    const batches = database.read(query, context);
    const isWaiting = (): boolean => hasQueuedQuery(connection) || Boolean(builder.client.pool?.numPendingAcquires?.());
    return hook ? postProcess(batches, { ...hook, isWaiting }) : batches;
  }
  return {
    name: tableName(builder._single?.table),
    discovers: hook !== undefined || !database,
    batches: (context) => (statement.timeout ? withTimeout(statement.timeout, context, read) : read(context)),
  };
}
