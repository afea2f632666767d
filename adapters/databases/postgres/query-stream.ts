import type { EventEmitter } from 'node:events';
import type { Readable } from 'node:stream';
import { anything, aString, isRecord, RowcastError, shape } from '../../../packages/core/index.js';
import type { TableSource } from '../../../packages/table/index.js';
import type { PgClient, PgConnection } from './driver.js';
import { isPostgresClient, leasePostgres, readPostgres } from './read-postgres.js';

/** The slice of an application's `pg-query-stream` that is used. */
export interface QueryStream extends Readable {
  submit(connection: PgConnection): void;
  handleError(error: Error): void;
  cursor: EventEmitter & {
    text: string;
    values: unknown[] | null;
    state: 'initialized' | 'submitted' | 'idle' | 'busy' | 'done' | 'error';
    connection: PgConnection | null;
    _conf: { types?: unknown; rowMode?: string };
    _result: { _types?: Pick<PgClient, 'getTypeParser'> };
    _portal: string;
    _error: unknown;
    _queue: unknown[];
    _rows: unknown[] | null;
    _ifNoData(): void;
    _rowDescription(): void;
  };
}

export function isQueryStream(data: unknown): data is QueryStream {
  return (
    isRecord(data) &&
    typeof data.submit === 'function' &&
    typeof data.pipe === 'function' &&
    isRecord(data.cursor) &&
    typeof data.cursor.text === 'string'
  );
}

const checkQuery = shape({ client: anything, query: anything, name: aString });

/** `{ client, query: new QueryStream(sql, params) }`, which is that SQL on the portable path. */
export function clientStreamSource(data: object): TableSource | undefined {
  if (!isRecord(data) || !isQueryStream(data.query)) return undefined;
  checkQuery(data, 'data');
  const { client } = data;
  const { text, values, state } = data.query.cursor;
  if (!isRecord(client) || !isPostgresClient(client)) {
    throw new RowcastError('UNSUPPORTED_DRIVER', 'A QueryStream needs a pool or client of pg as its client.');
  }
  if (state !== 'initialized') {
    const message =
      'The QueryStream has already been given to a client. Give a new one, or export the stream by itself.';
    throw new RowcastError('INVALID_SOURCE', message);
  }
  const query = { sql: text, params: values ?? [], acquire: () => leasePostgres(client) };
  return { name: data.name as string | undefined, batches: (context) => readPostgres(query, context, 'portable') };
}
