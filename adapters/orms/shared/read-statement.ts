import { toRowcastError } from '../../../packages/core/index.js';
import type { Column, ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import { reportTypeCast } from '../../databases/mysql/index.js';
import { acquire, type Lease, type Reader, type SqlQuery } from '../../databases/shared/index.js';
import { postProcess, type ResponseHook } from '../../hooks/index.js';

/** What an ORM would have run, and on which connection. */
export interface Statement extends Lease<object>, Pick<SqlQuery<object>, 'sql' | 'params' | 'options'> {
  /** Gives a result column the ORM's name for it, or `undefined` if the ORM would not show it. */
  describe?(column: Column, position: number): Column | undefined;
  /** The application's own decoders. They see the described columns. */
  hook?: ResponseHook;
  /** Set for an ORM that puts its own `typeCast` in the place of the connection's. */
  castsItself?: boolean;
}

async function* described(batches: AsyncIterable<ColumnBatch>, statement: Statement): AsyncGenerator<ColumnBatch> {
  let all: (Column | undefined)[] | undefined;
  let columns: Column[] | undefined;
  const shown = (_: unknown, position: number): boolean => all?.[position] !== undefined;
  for await (const batch of batches) {
    all ??= batch.columns.map(statement.describe ?? ((column) => column));
    columns ??= all.filter((column) => column !== undefined);
    const records = batch.records && Array.from(batch.records, (record) => (record as unknown[]).filter(shown));
    yield { columns, length: batch.length, vectors: batch.vectors.filter(shown), records };
  }
}

/** Reads a statement through our own cursor. Its connection goes back whatever happens, also if it comes too late. */
export async function* readStatement(
  reader: Reader,
  open: () => Promise<Statement>,
  context: ReadContext,
): AsyncGenerator<ColumnBatch> {
  const statement = (await acquire({ sql: '', acquire: open }, context.signal)) as Statement;
  const { sql, params, options, hook } = statement;
  let taken = false;
  const take = async (): Promise<Lease<object>> => {
    taken = true;
    return statement;
  };
  try {
    const { config } = statement.connection as { config?: { typeCast?: unknown } };
    if (!statement.castsItself) reportTypeCast(config?.typeCast, context);
    const query = { sql, params, options, wantsRecords: hook !== undefined, acquire: take };
    const batches = described(reader.read(query, context), statement);
    yield* hook ? postProcess(batches, hook) : batches;
  } finally {
    if (!taken) statement.release(false);
  }
}

/** Runs an ORM's own code for making SQL. */
export function build<Result>(orm: string, make: () => Result): Result {
  try {
    return make();
  } catch (error) {
    throw toRowcastError(error, 'QUERY_FAILED', `${orm} cannot build the query`);
  }
}
