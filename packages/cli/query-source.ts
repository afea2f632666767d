import { readFile } from 'node:fs/promises';
import { text as readText } from 'node:stream/consumers';
import { connect, type DatabaseConnection } from '../../adapters/databases/index.js';
import { type Dialect, quoteIdentifier, type Statement } from '../../adapters/databases/shared/index.js';
import { RowcastError, toRowcastError } from '../core/index.js';
import type { ColumnBatch, TableSource } from '../table/index.js';
import type { Query } from './query-flags.js';
import { nameParts } from './table-name.js';

/** The servers convert text to the type that is needed. SQLite would rank `'7'` above every number. */
function parameter(text: string, dialect: Dialect): unknown {
  if (dialect !== 'sqlite') return text;
  if (/^(?:0|-?[1-9]\d*)$/.test(text)) return BigInt.asIntN(64, BigInt(text)) === BigInt(text) ? BigInt(text) : text;
  return /^-?(?:0|[1-9]\d*)\.\d+$/.test(text) ? Number(text) : text;
}

async function readSql({ kind, text }: Query): Promise<string> {
  let sql = text;
  if (kind === 'file') {
    sql = await (text === '-' ? readText(process.stdin) : readFile(text, 'utf8')).catch((error) => {
      throw toRowcastError(error, 'READ_FAILED', 'Cannot read the query');
    });
  }
  // This also drops the byte-order mark that editors on Windows write.
  if (sql.trim()) return sql.trim();
  throw new RowcastError('INVALID_OPTION', kind === 'table' ? '--table needs a name.' : 'The query is empty.');
}

async function connectUnlessStopped(
  url: string,
  statement: (dialect: Dialect) => Statement,
  signal: AbortSignal,
): Promise<DatabaseConnection> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    connect(url, false, statement).then(
      (connection) => (signal.aborted ? connection.close() : resolve(connection)),
      reject,
    );
  });
}

/** A statement of MySQL that only reads, after any comments and brackets. */
const READS = /^(?:[\s(]|(?:--|#)[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:select|with|table|values)\b/i;

/**
 * Drops the rows that a database sends beyond the limit. Cancelling a procedure or a `DELETE ... RETURNING` would undo
 * some of its work, so unless `mayCancel`, the statement runs to its end.
 */
async function* firstRows(
  batches: AsyncIterable<ColumnBatch>,
  limit: number,
  mayCancel: boolean,
): AsyncGenerator<ColumnBatch> {
  let seen = 0;
  for await (const batch of batches) {
    const length = Math.min(batch.length, limit - seen);
    const vectors = batch.vectors.map((vector) => ({
      ...vector,
      repaired: vector.repaired?.filter((row) => row < length),
    }));
    if (length > 0 || seen === 0) yield { ...batch, length, vectors };
    seen += batch.length;
    if (mayCancel && seen > limit) return;
  }
}

/** Connects only when read, so a bad destination is found first, and Ctrl-C and `--timeout` cover the connecting. */
export async function querySource(url: string, query: Query, limit?: number): Promise<TableSource> {
  const table = query.kind === 'table' && query.text ? nameParts(query.text) : undefined;
  const written = table ? undefined : await readSql(query);
  const statement = (dialect: Dialect): Statement => ({
    sql: written ?? `select * from ${table?.map((part) => quoteIdentifier(dialect, part)).join('.')}`,
    params: query.params.length > 0 ? query.params.map((text) => parameter(text, dialect)) : undefined,
  });
  return {
    name: table?.at(-1),
    async *batches(context) {
      const { client, database, close } = await connectUnlessStopped(url, statement, context.signal);
      try {
        // A reader takes no limit below 1.
        const asked = { ...statement(database.dialect), limit: limit === 0 ? 1 : limit };
        const batches = database.read({ ...asked, acquire: () => database.lease(client) }, context);
        const mayCancel = database.dialect === 'mysql' && READS.test(asked.sql);
        yield* limit === undefined ? batches : firstRows(batches, limit, mayCancel);
      } finally {
        await close();
      }
    },
  };
}
