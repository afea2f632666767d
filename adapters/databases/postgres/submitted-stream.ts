import { EventEmitter } from 'node:events';
import { RowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext, TableSource } from '../../../packages/table/index.js';
import type { Lease } from '../shared/index.js';
import type { PgClient, PgConnection, Submittable } from './driver.js';
import { translate } from './errors.js';
import { isQueryStream, type QueryStream } from './query-stream.js';
import { readPostgres } from './read-postgres.js';

/** How long to wait for a stream that may be in a client's queue, or may have been given to none. */
const DOUBT_MS = 5000;

function unsubmitted(): RowcastError {
  const message =
    'The QueryStream was not given to a client, so it would never have rows. Pass { client, query: stream }.';
  return new RowcastError('INVALID_SOURCE', message);
}

/** Waits for the stream's turn on its client. */
function turnOf(stream: QueryStream, signal: AbortSignal): Promise<void> {
  const { cursor, submit } = stream;
  return new Promise((resolve, reject) => {
    // A client lends its type parsers to each query that it takes, unless the query has its own.
    if (!cursor._result._types) throw unsubmitted();
    const timer = cursor._conf.types ? setTimeout(() => reject(unsubmitted()), DOUBT_MS) : undefined;
    const settle = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', settle);
      resolve();
    };
    signal.addEventListener('abort', settle);
    cursor.once('error', settle);
    stream.submit = (connection) => {
      submit.call(stream, connection);
      settle();
    };
  });
}

/**
 * The stream holds its client's turn, with a portal that has not run. This lends that turn to our query, as a client
 * would. The real client cannot be reached from here, so there is no key with which to cancel.
 */
async function leaseTurn(stream: QueryStream, signal: AbortSignal): Promise<Lease<PgClient>> {
  const { cursor } = stream;
  if (cursor.state === 'initialized') await turnOf(stream, signal);
  signal.throwIfAborted();
  if (cursor.state === 'error') throw translate(cursor._error, cursor.text);
  if (cursor.state === 'done' || !isUnread(stream)) {
    throw new RowcastError('INVALID_SOURCE', 'The QueryStream has been read or closed already. Give a new one.');
  }
  const connection = cursor.connection as PgConnection;
  let lent = false;
  const query = (ours: Submittable): void => {
    lent = true;
    cursor.state = 'done';
    connection.off('noData', cursor._ifNoData).off('rowDescription', cursor._rowDescription);
    connection.close({ type: 'P', name: cursor._portal });
    stream.handleError = (error) => ours.handleError(error);
    ours.submit();
  };
  const getTypeParser: PgClient['getTypeParser'] = (oid, format) =>
    cursor._result._types?.getTypeParser(oid, format) ?? String;
  const release = (): void => {
    if (!lent) return void stream.destroy();
    stream.push(null);
    stream.resume();
  };
  return {
    connection: Object.assign(new EventEmitter(), { connection, query, getTypeParser }) as unknown as PgClient,
    release,
  };
}

/** Whether nobody has asked the stream for a row, which the driver would have parsed. */
export function isUnread({ cursor }: QueryStream): boolean {
  return cursor._rows === null && cursor._queue.length === 0;
}

export function readSubmitted(
  stream: QueryStream,
  context: ReadContext,
  wantsRecords = false,
): AsyncGenerator<ColumnBatch> {
  const { text, values } = stream.cursor;
  const acquire = (signal: AbortSignal): Promise<Lease<PgClient>> => leaseTurn(stream, signal);
  return readPostgres({ sql: text, params: values ?? [], acquire, wantsRecords }, context, 'portable');
}

/** What `client.query(new QueryStream(sql))` gives. */
export function submittedStreamSource(data: object): TableSource | undefined {
  if (!isQueryStream(data)) return undefined;
  // One that has started can only be read as rows. One that has ended is refused, since it would give an empty file.
  if (!data.readableEnded && (!isUnread(data) || data.readableFlowing)) return undefined;
  return { batches: (context) => readSubmitted(data, context) };
}
