import { isUtf8 } from 'node:buffer';
import { optionName, RowcastError } from '../../../packages/core/index.js';
import type { Column, ColumnBatch, ReadContext, Vector } from '../../../packages/table/index.js';
import {
  CANCEL_AGAIN_MS,
  type Lease,
  noResultSet,
  type RowPage,
  type RowQueue,
  type RunningQuery,
  repairText,
  respeller,
  type SqlQuery,
  within,
} from '../shared/index.js';
import { type Cancel, canceller } from './cancel.js';
import { addComments, describeColumns, moneySpelling, plainColumns } from './columns.js';
import type { PgClient, PgConnection, PgField } from './driver.js';
import { isTerminated, translate } from './errors.js';
import type { OpenPortal, Portal } from './portal.js';
import { change, readOddSettings, type Settings, standardSettings } from './settings.js';
import { Wire } from './wire.js';

const ignore = (): void => {};

/** The statement's first word, after any comments. */
const CALL = /^(?:\s|--[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*call\b/i;

/** How the rows are read. */
export interface Path {
  /** Whether the server gets the query and no SQL of our own. */
  plain: boolean;
  choose(connection: PgConnection): OpenPortal | Promise<OpenPortal>;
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
  readonly #path: Path;
  readonly #cancel: Cancel;
  #portal: Portal | undefined;
  #failure: RowcastError | undefined;
  /** True while the server works on the caller's statement. Nothing else is ever cancelled. */
  #running = false;
  #cancelConfirmed = Promise.resolve(true);

  /** `query.params` are as the protocol takes them: text, bytes or null. */
  constructor(query: SqlQuery<PgClient>, lease: Lease<PgClient>, queue: RowQueue, context: ReadContext, path: Path) {
    const { connection, pipeline } = lease.connection;
    if (!connection || pipeline) {
      const message = `A ${pipeline ? 'pg client in pipeline mode' : 'pg-native client'} cannot stream rows. Use a plain pg client or pool.`;
      throw new RowcastError('UNSUPPORTED_DRIVER', message);
    }
    this.#query = query;
    this.#lease = lease;
    this.#queue = queue;
    this.#context = context;
    this.#path = path;
    this.#cancel = canceller(lease, connection, () => this.#running);
    this.#wire = new Wire(connection, (error) => this.#fail(error));
    this.finished = this.#run();
  }

  #fail(error: unknown): void {
    this.#failure ??= translate(error, this.#query.sql);
    this.#queue.fail(this.#failure);
  }

  async #run(): Promise<boolean> {
    const wire = this.#wire;
    const client = this.#lease.connection;
    // pg also reports a dead connection as an event, which ends the process if nobody listens.
    client.on('error', ignore);
    let clean = true;
    try {
      const sql = await wire.open(client, this.#query.sql, this.#query.params as unknown[]);
      await wire.sync();
      const guarded = wire.inTransaction && !this.#path.plain;
      if (guarded) await wire.simple('savepoint rowcast');
      clean = false;
      await this.#fetch(sql).catch((error) => this.#fail(error));
      this.#portal?.close();
      await wire.sync();
      const undo = this.#queue.closed ? 'rollback to savepoint rowcast; ' : '';
      if (guarded) await wire.simple(`${undo}release savepoint rowcast`);
      clean = await this.#cancelConfirmed;
      this.#queue.end();
    } catch (error) {
      this.#fail(error);
    }
    wire.close(this.#failure ?? this.#context.signal.reason);
    // A dead connection may report its end again later.
    if (!wire.lost) client.off('error', ignore);
    return clean && !wire.lost;
  }

  async #fetch(sql: string): Promise<void> {
    const wire = this.#wire;
    const portal = (await this.#path.choose(wire.connection))(wire, sql, this.#query.params as unknown[]);
    this.#portal = portal;
    const settings = this.#path.plain ? {} : await readOddSettings(wire);
    const standard = standardSettings(Object.keys(settings));
    if ('client_encoding' in settings) await change(wire, standardSettings(['client_encoding']), 'local');
    await this.#bind(portal);
    await this.#describe();
    if (CALL.test(sql) && !wire.inTransaction && !this.#path.plain) return this.#call(portal, settings, standard);
    // Only now, so that the query's literals and parameters were read in the session's own styles.
    await change(wire, standard, 'local');
    await this.#execute(portal);
    if (wire.inTransaction) await change(wire, settings, 'local');
  }

  /**
   * A procedure may commit. That would undo local settings, and since PostgreSQL 18 it is refused unless the CALL is
   * its transaction's first statement. A Sync would end ours too, but would let a pooler change the backend.
   */
  async #call(portal: Portal, settings: Settings, standard: Settings): Promise<void> {
    const wire = this.#wire;
    const commit = async (): Promise<void> => {
      await wire.aside('begin');
      await wire.aside('commit');
    };
    await change(wire, standard, 'session');
    try {
      await commit();
      await this.#bind(portal);
      await this.#execute(portal);
      // Or else a commit that fails would also undo the restoring.
      await commit();
    } finally {
      await change(wire, settings, 'session');
    }
  }

  /** Runs a step of the caller's statement, and then waits until no request to cancel it is under way. */
  async #cancellable<Result>(step: () => Promise<Result>): Promise<Result> {
    if (this.#queue.closed) throw new RowcastError('ABORTED', 'The export stopped reading the query.');
    this.#running = true;
    try {
      return await step();
    } catch (error) {
      this.#fail(error);
      // The server notices a lost connection only when it next sends something.
      if (this.#wire.lost && !isTerminated(this.#wire.lost.cause)) await this.#cancel();
      throw error;
    } finally {
      this.#running = false;
      await this.#cancelConfirmed;
    }
  }

  async #bind(portal: Portal): Promise<void> {
    this.#fields = (await this.#cancellable(() => portal.bind())) ?? [];
    if (this.#fields.length === 0) throw noResultSet();
  }

  async #describe(): Promise<void> {
    const { plain } = this.#path;
    this.#columns = plain ? plainColumns(this.#fields) : await describeColumns(this.#wire, this.#fields);
    if (this.#context.wantsComments) {
      const message = `${optionName('columnComments')} has no effect on CockroachDB and Redshift. Give each column ${optionName('a note')}.`;
      if (plain) this.#context.warn?.('OPTION_IGNORED', message);
      else await addComments(this.#wire, this.#fields, this.#columns);
    }
    this.#respell = respeller(
      this.#columns.map(({ type, scale = 0 }) => (type === 'money' ? moneySpelling(scale) : undefined)),
    );
  }

  async #execute(portal: Portal): Promise<void> {
    const queue = this.#queue;
    const { stream } = this.#wire.connection;
    queue.start(this.#fields.length, stream);
    while (await this.#cancellable(() => portal.read(queue, this.#query.limit))) await queue.room();
    queue.freeValve();
  }

  async stop(): Promise<void> {
    while (this.#running) {
      this.#cancelConfirmed = this.#cancel();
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
