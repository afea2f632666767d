import { isUtf8 } from 'node:buffer';
import { RowcastError } from '../../../packages/core/index.js';
import type { Column, ColumnBatch, ReadContext, Vector } from '../../../packages/table/index.js';
import {
  CANCEL_AGAIN_MS,
  connectionLost,
  type Lease,
  multipleResultSets,
  noResultSet,
  queryFailed,
  type RowPage,
  type RowQueue,
  type RunningQuery,
  repairText,
  respeller,
  type SqlQuery,
  within,
} from '../shared/index.js';
import { requestCancel } from './cancel.js';
import { addComments, describeColumns, moneySpelling } from './columns.js';
import type { PgClient, PgError, PgField } from './driver.js';
import { tapRows } from './row-tap.js';
import { readOddSettings, type Settings, setLocally, standardSettings } from './settings.js';
import { Wire } from './wire.js';

const ignore = (): void => {};

function translate(error: unknown): RowcastError {
  const { code = '', routine } = error as PgError;
  if (code === '42601' && routine === 'exec_parse_message') return multipleResultSets(error);
  // Class 57P is an operator's doing, such as pg_terminate_backend or a shutdown.
  return code.startsWith('57P') ? connectionLost(error) : queryFailed(error);
}

/** One query on one PostgreSQL connection, from its turn in the client's queue until the connection is as it was. */
export class PostgresQuery implements RunningQuery {
  readonly finished: Promise<boolean>;
  readonly #query: SqlQuery<PgClient>;
  readonly #lease: Lease<PgClient>;
  readonly #queue: RowQueue;
  readonly #wire: Wire;
  readonly #context: ReadContext;
  #fields: readonly PgField[] = [];
  #columns: readonly Column[] = [];
  #respell = respeller([]);
  /** True only where an error is safe: a cancelled statement outside our savepoint would spoil the caller's transaction. */
  #cancellable = false;
  #cancelConfirmed = Promise.resolve(true);

  /** `query.params` are as the protocol takes them: text, bytes or null. */
  constructor(query: SqlQuery<PgClient>, lease: Lease<PgClient>, queue: RowQueue, context: ReadContext) {
    const { connection, pipeline } = lease.connection;
    if (!connection || pipeline) {
      const message = `A ${pipeline ? 'pg client in pipeline mode' : 'pg-native client'} cannot stream rows. Use a plain pg client or pool.`;
      throw new RowcastError('UNSUPPORTED_DRIVER', message);
    }
    this.#query = query;
    this.#lease = lease;
    this.#queue = queue;
    this.#context = context;
    this.#wire = new Wire(connection, (error) => queue.fail(error));
    this.finished = this.#run();
  }

  async #run(): Promise<boolean> {
    const wire = this.#wire;
    const client = this.#lease.connection;
    // pg also reports a dead connection as an event, which ends the process if nobody listens.
    client.on('error', ignore);
    let clean = true;
    try {
      await wire.open(client);
      const settings = await readOddSettings(wire);
      const guarded = wire.inTransaction;
      if (guarded) await wire.simple('savepoint rowcast');
      clean = false;
      const whole = await this.#attempt(settings, guarded);
      if (guarded) await wire.simple(`${whole ? '' : 'rollback to savepoint rowcast; '}release savepoint rowcast`);
      clean = await this.#cancelConfirmed;
      this.#queue.end();
    } catch (error) {
      this.#queue.fail(translate(error));
    }
    wire.close();
    // A dead connection may report its end again later.
    if (!wire.lost) client.off('error', ignore);
    return clean && !wire.lost;
  }

  /** Runs the query and leaves the server ready for another. Tells whether all went well. */
  async #attempt(settings: Settings, guarded: boolean): Promise<boolean> {
    this.#cancellable = true;
    try {
      await this.#fetch(settings);
      if (guarded) await setLocally(this.#wire, settings);
    } catch (error) {
      this.#queue.fail(translate(error));
    }
    this.#cancellable = false;
    await this.#cancelConfirmed;
    // The server notices a lost connection only when it next sends something.
    if (this.#wire.lost) await requestCancel(this.#lease);
    await this.#wire.sync();
    return !this.#queue.closed;
  }

  async #fetch(settings: Settings): Promise<void> {
    const wire = this.#wire;
    const queue = this.#queue;
    if ('client_encoding' in settings) await setLocally(wire, standardSettings(['client_encoding']));
    if (queue.closed) return;
    const fields = await wire.bind(this.#query.sql, (this.#query.params ?? []) as unknown[]);
    if (!fields?.length) throw noResultSet();
    this.#fields = fields;
    this.#columns = await describeColumns(wire, fields);
    if (this.#context.wantsComments) await addComments(wire, fields, this.#columns);
    this.#respell = respeller(
      this.#columns.map(({ type, scale = 0 }) => (type === 'money' ? moneySpelling(scale) : undefined)),
    );
    // Only now, so that the query's literals and parameters were read in the session's own styles.
    await setLocally(wire, standardSettings(Object.keys(settings)));
    if (queue.closed) return;
    queue.start(fields.length, wire.connection.stream);
    tapRows(wire.connection.stream, queue);
    await wire.execute((row) => {
      queue.page.setValues(row);
      queue.endRow();
    });
    queue.freeValve();
  }

  async stop(): Promise<void> {
    while (this.#cancellable) {
      this.#cancelConfirmed = requestCancel(this.#lease);
      if (!(await this.#cancelConfirmed)) return;
      await within(CANCEL_AGAIN_MS, this.finished);
    }
  }

  toBatch(page: RowPage): ColumnBatch {
    const vectors = page.vectors();
    const records = this.#query.wantsRecords ? this.#records(vectors, page.length) : undefined;
    // The row tap leaves only ASCII between the values, so one look clears a whole batch.
    if (!isUtf8(vectors[0].bytes)) repairText(vectors, this.#columns);
    return { columns: this.#columns, length: page.length, vectors: this.#respell(vectors), records, validText: true };
  }

  #records(vectors: readonly Vector[], length: number): unknown[][] {
    const types = (this.#query.options?.types ?? this.#lease.connection) as Pick<PgClient, 'getTypeParser'>;
    const parsers = this.#fields.map((field) => types.getTypeParser(field.dataTypeID, 'text'));
    return Array.from({ length }, (_, row) =>
      vectors.map(({ bytes, starts, ends }, column) =>
        starts[row] < 0 ? null : parsers[column](bytes.toString('utf8', starts[row], ends[row])),
      ),
    );
  }
}
