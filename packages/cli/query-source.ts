import { readFile } from 'node:fs/promises';
import { text as readText } from 'node:stream/consumers';
import { clientSource, connect, type DatabaseConnection } from '../../adapters/databases/index.js';
import { type Dialect, quoteIdentifier, type Statement } from '../../adapters/databases/shared/index.js';
import { RowcastError, toRowcastError } from '../core/index.js';
import type { TableSource } from '../table/index.js';
import type { Query } from './query-flags.js';

/** Splits `schema.name`. Double quotes keep a dot inside a part. */
function nameParts(table: string): string[] {
  const parts = table.match(/"(?:[^"]|"")+"(?=\.|$)|[^.]+/g) ?? [table];
  return parts.map((part) => (/^".+"$/s.test(part) ? part.slice(1, -1).replaceAll('""', '"') : part));
}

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

/** Connects only when read, so a bad destination is found first, and Ctrl-C and `--timeout` cover the connecting. */
export async function querySource(url: string, query: Query): Promise<TableSource> {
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
        yield* clientSource({ client, ...statement(database.dialect) }).batches(context);
      } finally {
        await close();
      }
    },
  };
}
