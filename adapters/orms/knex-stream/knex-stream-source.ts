import { Transform } from 'node:stream';
import { describeValue, isRecord, RowcastError, toRowcastError, unlessAborted } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext, TableSource } from '../../../packages/table/index.js';
import { isQueryStream, isUnread, type QueryStream, readSubmitted } from '../../databases/postgres/index.js';
import { postProcess, type Row } from '../../hooks/index.js';
import { driverZone } from '../shared/index.js';

interface Watch {
  /** Settles once knex has a connection, or has failed to get one. */
  started: Promise<unknown>;
  /** Set if the driver's stream is PostgreSQL's, and was caught before its first row. */
  held?: QueryStream;
  /** Set if the rows are left to knex. */
  passed?: boolean;
  /** Set while the other adapters are asked. */
  asking?: boolean;
}

const watches = new WeakMap<object, Watch>();

/** knex gives a bare Transform, which only its function tells from an application's own. */
function isKnexStream(data: unknown): data is Transform {
  return data instanceof Transform && String(data._transform).includes('.client.postProcessResponse(');
}

/**
 * knex pipes the driver's stream into its own as soon as it has a connection, and there is no way back from one to the
 * other. So this must be called before anything is awaited. A stream that has started is left as rows.
 */
export function watchKnexStream(data: unknown): void {
  if (!isKnexStream(data) || watches.has(data)) return;
  if (data.destroyed || data.writableEnded || data.listenerCount('unpipe') > 0 || data.readableFlowing) return;
  const started = new Promise<void>((resolve, reject) => {
    data.once('error', reject).once('close', resolve).once('finish', resolve);
    data.once('pipe', (source) => {
      // Under rowMode, knex's hook expects arrays.
      if (isQueryStream(source) && isUnread(source) && !source.cursor._conf.rowMode) {
        source._read = () => {};
        watch.held = source;
      }
      resolve();
    });
  });
  started.catch(() => {});
  const watch: Watch = { started };
  watches.set(data, watch);
}

/** The stream's own step is knex's `postProcessResponse`, for one row. */
async function transformed(stream: Transform, row: Row): Promise<Row[]> {
  const result = await new Promise((resolve, reject) => {
    stream._transform(row, 'utf8', (error, value) => (error ? reject(error) : resolve(value)));
  }).catch((error) => {
    throw toRowcastError(error, 'CALLBACK_FAILED', "knex's postProcessResponse failed");
  });
  if (result === null || result === undefined) return [];
  if (isRecord(result)) return [result];
  const message = `knex's postProcessResponse was given a row of a stream, and must give one back, not ${describeValue(result)}.`;
  throw new RowcastError('CALLBACK_FAILED', message);
}

async function* readHeld(stream: Transform, held: QueryStream, context: ReadContext): AsyncGenerator<ColumnBatch> {
  const run = async (rows: Row[]): Promise<Row[]> =>
    (await Promise.all(rows.map((row) => transformed(stream, row)))).flat();
  // It gets no rows, and must flow to reach its end.
  stream.resume();
  yield* postProcess(readSubmitted(held, context, true), { run, offsetAt: driverZone(undefined) });
}

/** `knex(...).stream()`. Only when it starts does it show whether it is PostgreSQL's. Any other is read by `asRows`. */
export function knexStreamSource(data: object, asRows: () => TableSource): TableSource | undefined {
  watchKnexStream(data);
  const watch = watches.get(data);
  if (!watch || watch.asking) return undefined;
  watch.asking = true;
  let rows: TableSource;
  try {
    rows = asRows();
  } finally {
    watch.asking = false;
  }
  return {
    styled: rows.styled,
    get discovers() {
      return watch.passed ? rows.discovers : true;
    },
    get selected() {
      return !watch.held && rows.selected;
    },
    get converts() {
      return watch.passed && rows.converts;
    },
    async *batches(context) {
      const { signal } = context;
      await unlessAborted(watch.started, signal, () => signal.reason).catch((error) => {
        throw toRowcastError(error, 'SOURCE_FAILED', 'The source of the rows failed');
      });
      watch.passed = !watch.held;
      yield* watch.held ? readHeld(data as Transform, watch.held, context) : rows.batches(context);
    },
  };
}
