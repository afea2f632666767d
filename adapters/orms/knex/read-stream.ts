import { PassThrough, Transform } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import {
  acquire,
  borrow,
  connectionLost,
  type Lease,
  noResultSet,
  queryFailed,
  reportRunsOn,
  within,
} from '../../databases/shared/index.js';
import type { ResponseHook, Row } from '../../hooks/index.js';
import { isOutcome, reportGuessedTypes, rowsSource, snapshot } from '../../rows/index.js';
import type { KnexBuilder, KnexStatement } from './driver.js';
import { replacementFor } from './knex-database.js';
import { leaseFromPool } from './lease.js';

const HOOK_ROWS = 1000;
/** How long a stopped query may take to end, before its connection is given up. */
const GRACE_MS = 1000;

/** knex's `stream()` shows the hook one row at a time, which one that is written for arrays would not mask. */
async function* throughHook(rows: AsyncIterable<Row>, { run }: ResponseHook): AsyncGenerator<Row> {
  let batch: Row[] = [];
  const flush = (): Promise<Row[]> => {
    const before = snapshot(batch);
    const processed = run(batch, (after) => isDeepStrictEqual(after, before));
    batch = [];
    return processed;
  };
  for await (const row of rows) if (batch.push({ ...row }) === HOOK_ROWS) yield* await flush();
  if (batch.length > 0) yield* await flush();
}

/** Drops the outcomes that MySQL's drivers put among the rows. */
function onlyRows({ sql }: KnexStatement): Transform {
  let [rows, outcomes] = [0, 0];
  return new Transform({
    objectMode: true,
    transform(item, _, done) {
      if (isOutcome(item)) outcomes++;
      else {
        rows++;
        this.push(item);
      }
      done();
    },
    flush: (done) => done(rows === 0 && outcomes > 0 && !/^\s*call\b/i.test(sql) ? noResultSet() : null),
  });
}

/** Reads a dialect that has no reader here, through the stream of knex's own client. */
export async function* readStream(
  builder: KnexBuilder,
  statement: KnexStatement,
  hook: ResponseHook | undefined,
  context: ReadContext,
): AsyncGenerator<ColumnBatch> {
  const { client, _connection: given } = builder;
  reportGuessedTypes(`knex's ${client.driverName} dialect`, context, replacementFor(client.driverName));
  const take = async (signal: AbortSignal): Promise<Lease<object>> =>
    given ? borrow(given) : leaseFromPool(client, signal);
  const { connection, release } = await acquire({ sql: statement.sql, acquire: take }, context.signal);

  // A driver whose stream is destroyed may leave its connection paused in the middle of a result. So it writes to one
  // that is only ever drained, and the export reads, and may destroy, a second.
  const rows = onlyRows(statement).on('error', () => {});
  const sink = new PassThrough({ objectMode: true });
  let running = true;
  const finished = new Promise<void>((resolve, reject) => {
    sink.on('end', resolve).on('error', reject).pipe(rows);
    Promise.resolve(client.stream(connection, { ...statement }, sink, {})).catch(reject);
  })
    .then(
      () => true,
      (error) => {
        rows.destroy(error?.fatal ? connectionLost(error) : queryFailed(error));
        return !error?.fatal;
      },
    )
    .finally(() => {
      running = false;
    });

  async function stop(): Promise<boolean> {
    sink.unpipe(rows).resume();
    // The connection is held until the request to cancel is answered, so that it cannot hit the next query.
    if (running && client.canCancelQuery) await client.cancelQuery(connection).catch(() => {});
    return finished;
  }
  try {
    yield* rowsSource(hook ? throughHook(rows, hook) : rows).batches(context);
  } finally {
    rows.destroy();
    const clean = await within(GRACE_MS, stop());
    release(!clean);
    if (clean === undefined) reportRunsOn(context.signal);
  }
}
