import { isBytes, isDate, isPlainObject, messageOf, RowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import {
  acquire,
  connectionLost,
  multipleResultSets,
  noResultSet,
  queryFailed,
  type SqlQuery,
  steppedRead,
} from '../shared/index.js';
import { batchesOf } from './batches.js';
import type { DuckdbChunk, DuckdbConnection, DuckdbResult, DuckdbStatement } from './driver.js';
import { sessionZone } from './session-zone.js';

/** An interrupt is lost if it comes before the query has started, so it is repeated. */
const INTERRUPT_MS = 50;
/** `StatementType`s whose columns are the user's own: SELECT, EXECUTE, CALL and MULTI, which a PIVOT is. */
const QUERIES = [1, 8, 19, 27];

/** DuckDB gives any other statement one column, for its outcome. */
function givesRows(statement: DuckdbStatement, sql: string): boolean {
  if (QUERIES.includes(statement.statementType) || statement.columnCount !== 1) return true;
  return !['Success', 'Count'].includes(statement.columnName(0)) || /\breturning\b/i.test(sql);
}

/** The driver binds no `Date`. DuckDB casts the text to the type that the SQL needs. */
function toBinding(value: unknown): unknown {
  if (isDate(value)) return value.toISOString();
  if (value !== undefined && !Array.isArray(value) && !isBytes(value) && !isPlainObject(value)) return value;
  const message =
    "DuckDB cannot bind undefined, or a plain array, object or Buffer. Give null, or wrap the value in the driver's listValue, structValue or blobValue.";
  throw new RowcastError('QUERY_FAILED', message);
}

async function start(connection: DuckdbConnection, { sql, params = [] }: SqlQuery<object>): Promise<DuckdbResult> {
  const statements = await connection.extractStatements(sql);
  if (statements.count > 1) throw multipleResultSets();
  const statement = await statements.prepare(0);
  try {
    if (!givesRows(statement, sql)) throw noResultSet();
    statement.bind(
      Array.isArray(params)
        ? params.map(toBinding)
        : Object.fromEntries(Object.entries(params).map(([name, value]) => [name, toBinding(value)])),
    );
    return await statement.stream();
  } finally {
    statement.destroySync();
  }
}

export async function* readDuckdb(
  query: SqlQuery<DuckdbConnection>,
  context: ReadContext,
): AsyncGenerator<ColumnBatch> {
  const { signal } = context;
  const lease = await acquire(query, signal);
  const { connection } = lease;
  let result: DuckdbResult | undefined;

  function interrupt(): void {
    try {
      connection.interrupt();
    } catch {
      // The application has closed the connection.
    }
  }
  const { step, stop, end } = steppedRead(signal, async (idle) => {
    const timer = setInterval(interrupt, INTERRUPT_MS);
    await idle;
    clearInterval(timer);
    result?.closeSync?.();
    lease.release(false);
  });
  try {
    const zone = context.timeZone ? undefined : await step(() => sessionZone(connection));
    const started = await step(async () => {
      result = await start(connection, query);
      return result;
    });
    const next = async (): Promise<DuckdbChunk | null> => {
      const chunk = await step(() => started.fetchChunk());
      if (!chunk?.rowCount) await stop();
      return chunk;
    };
    yield* batchesOf(started, next, zone);
  } catch (error) {
    if (signal.aborted) throw signal.reason;
    throw messageOf(error).includes('connection disconnected') ? connectionLost(error) : queryFailed(error);
  } finally {
    await end();
  }
}
