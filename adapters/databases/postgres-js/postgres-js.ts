import { RowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext, TableSource } from '../../../packages/table/index.js';
import { CursorQuery, positionalParams } from '../postgres-cursor/index.js';
import { acquire, borrow, type DatabaseAdapter, type SqlQuery, streamQuery } from '../shared/index.js';
import { isQuery, isSql, type Query, type Sql } from './driver.js';
import { QueryCursor } from './query-cursor.js';
import { transformed, transformOf } from './transform-hook.js';

/** The driver's pool takes and returns the connection by itself. */
function readQuery(query: Query, context: ReadContext, wantsRecords = false): AsyncGenerator<ColumnBatch> {
  const cursor = new QueryCursor(query);
  const transform = transformOf(query);
  const batches = streamQuery(
    { sql: '', acquire: async () => borrow(cursor) },
    context,
    (_, queue) => new CursorQuery(cursor, queue, context, wantsRecords || transform !== undefined),
  );
  return transform ? transformed(batches, transform, cursor, Boolean(query.isRaw)) : batches;
}

async function* readSql(query: SqlQuery<Sql>, context: ReadContext): AsyncGenerator<ColumnBatch> {
  const params = positionalParams(query);
  const lease = await acquire(query, context.signal);
  try {
    const unsent = lease.connection.unsafe(query.sql, params);
    if (query.options?.rowMode === 'array') unsent.values();
    yield* readQuery(unsent, context, query.wantsRecords);
  } finally {
    lease.release(false);
  }
}

export const postgresJs: DatabaseAdapter = {
  dialect: 'postgres',
  knexDrivers: [],
  owns: isSql,
  lease: async (client) => borrow(client),
  read: readSql,
};

function checkQuery(query: Query): void {
  if (!query.handler.options) {
    const message =
      "rowcast reads the queries of postgres.js from version 4. Update it, or export the query's cursor(1000).";
    throw new RowcastError('UNSUPPORTED_DRIVER', message);
  }
  if (query.executed) {
    const message =
      'The postgres.js query has already been sent. Pass it without calling await, then or execute on it.';
    throw new RowcastError('INVALID_SOURCE', message);
  }
  if (query.strings.length === 0) {
    const message =
      'sql.file and sql.batch of postgres.js cannot be exported. Give one query, or SQL text as { client, sql }.';
    throw new RowcastError('UNSUPPORTED', message);
  }
}

/** The source of an unawaited postgres.js query, or `undefined` if `data` is not one. */
export function postgresJsSource(data: object): TableSource | undefined {
  if (!isQuery(data)) return undefined;
  checkQuery(data);
  return {
    async *batches(context) {
      if (typeof data.ownParsers === 'function') {
        const message =
          "An export does not apply the function given to the query's parsers(), so the file may show what it hides. Mask those columns in SQL, with transform or with map.";
        context.warn?.('HOOK_SKIPPED', message);
      }
      yield* readQuery(data, context);
    },
  };
}
