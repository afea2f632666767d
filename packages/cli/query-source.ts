import { readFile } from 'node:fs/promises';
import { text as readText } from 'node:stream/consumers';
import { clientSource, connect, type DatabaseConnection } from '../../adapters/databases/index.js';
import { type Dialect, quoteIdentifier } from '../../adapters/databases/shared/index.js';
import { RowcastError, toRowcastError } from '../core/index.js';
import type { TableSource } from '../table/index.js';

export interface QueryFlags {
  table?: string;
  sql?: string;
  file?: string;
  param?: string[];
}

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

async function readSql({ sql, file }: QueryFlags): Promise<string> {
  let text = sql;
  if (file !== undefined) {
    text = await (file === '-' ? readText(process.stdin) : readFile(file, 'utf8')).catch((error) => {
      throw toRowcastError(error, 'READ_FAILED', 'Cannot read the query');
    });
  }
  // This also drops the byte-order mark that editors on Windows write.
  if (text?.trim()) return text.trim();
  const message = text === undefined ? 'Say what to export, with --table, --sql or --file.' : 'The query is empty.';
  throw new RowcastError('INVALID_OPTION', message);
}

async function connectUnlessStopped(url: string, signal: AbortSignal): Promise<DatabaseConnection> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    connect(url).then((connection) => (signal.aborted ? connection.close() : resolve(connection)), reject);
  });
}

/** Connects only when read, so a bad destination is found first, and Ctrl-C and `--timeout` cover the connecting. */
export async function querySource(url: string, flags: QueryFlags): Promise<TableSource> {
  const table = flags.table ? nameParts(flags.table) : undefined;
  const written = table ? undefined : await readSql(flags);
  return {
    name: table?.at(-1),
    async *batches(context) {
      const { client, database, close } = await connectUnlessStopped(url, context.signal);
      const { dialect } = database;
      try {
        const sql = written ?? `select * from ${table?.map((part) => quoteIdentifier(dialect, part)).join('.')}`;
        const params = flags.param?.map((text) => parameter(text, dialect));
        yield* clientSource({ client, sql, params }).batches(context);
      } finally {
        await close();
      }
    },
  };
}
