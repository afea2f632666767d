import { RowcastError } from '../../../packages/core/index.js';
import type { Column, ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import {
  CANCEL_AGAIN_MS,
  multipleResultSets,
  noResultSet,
  type RowPage,
  type RowQueue,
  type RunningQuery,
  repairText,
  respeller,
  type SqlQuery,
  within,
} from '../shared/index.js';
import { BitColumn } from './bit-column.js';
import { BIT, toColumn } from './columns.js';
import { noComments, readComments } from './comments.js';
import { ask, type MysqlCommand, type MysqlConnection, type MysqlField } from './driver.js';
import { translate } from './errors.js';
import { killQuery, SERVER_IDENTITY, type Server } from './kill-query.js';
import { tapRows } from './row-tap.js';
import { SessionZone } from './session-zone.js';
import { spellingOf } from './spellings.js';

const READ_SETTINGS = `select @@character_set_results, @@net_write_timeout, @@version, ${SERVER_IDENTITY}, @@sql_select_limit limit 1`;
const CHANGE_SETTINGS = 'set session character_set_results = ?, session net_write_timeout = ?';
/** How long the server waits for a slow consumer. Its default of a minute is short for a download. */
const WRITE_TIMEOUT_SECONDS = 24 * 3600;
/** A query that has failed, or whose last rows are on their way, ends within this time and needs no KILL. */
const ENDING_MS = 10;
/** Overrides whatever the application has configured. `disableEval` saves compiling a parser that is never used. */
const RAW_ROWS = { typeCast: (field: { buffer(): Buffer | null }): Buffer | null => field.buffer(), disableEval: true };

/** One query on one MySQL or MariaDB connection, until the connection is as it was. */
export class MysqlQuery implements RunningQuery {
  readonly finished: Promise<boolean>;
  readonly #query: SqlQuery<MysqlConnection>;
  readonly #connection: MysqlConnection;
  readonly #queue: RowQueue;
  readonly #context: ReadContext;
  #isMariadb = false;
  #comments: readonly string[] | undefined;
  #bits: (BitColumn | undefined)[] = [];
  #columns: readonly Column[] | undefined;
  #respell = respeller([]);
  #server: Server = { identity: null, seenAt: 0 };
  #phase: 'waiting' | 'running' | 'over' = 'waiting';
  #command: MysqlCommand | undefined;
  #rows = 0;
  #clean = true;
  #killing: Promise<void> | undefined;

  constructor(query: SqlQuery<MysqlConnection>, connection: MysqlConnection, queue: RowQueue, context: ReadContext) {
    if (!('execute' in connection)) {
      const message =
        'The mysql package is not supported. Use mysql2, which takes the same options: npm install mysql2';
      throw new RowcastError('UNSUPPORTED_DRIVER', message);
    }
    this.#query = query;
    this.#connection = connection;
    this.#queue = queue;
    this.#context = context;
    this.finished = this.#watch();
  }

  /** A command without a callback is not told that its connection died, so the connection is watched. */
  async #watch(): Promise<boolean> {
    const connection = this.#connection;
    let onLost = (_error: unknown): void => {};
    const lost = new Promise<never>((_, reject) => {
      onLost = (error) => reject(Object.assign(error as Error, { fatal: true }));
    });
    const onClose = (): void => onLost(new Error('the socket was closed'));
    connection.on('error', onLost).stream.on('close', onClose);
    try {
      await Promise.race([this.#run(), lost]);
      this.#queue.end();
    } catch (error) {
      this.#fail(error);
      // A tracer ends the query's span on this event.
      this.#command?.emit('error', error);
    }
    const orphaned = this.#phase === 'running';
    this.#phase = 'over';
    connection.stream.off('close', onClose);
    // The server notices a lost connection only when it next sends something.
    if (orphaned) await killQuery(connection, this.#server);
    // A dead connection may report its end again later, which ends the process if nobody listens.
    if (this.#clean) connection.off('error', onLost);
    return this.#clean;
  }

  #fail(error: unknown): void {
    const failure = translate(error);
    if (failure.code === 'CONNECTION_FAILED') this.#clean = false;
    this.#queue.fail(failure);
  }

  async #run(): Promise<void> {
    const { timeZone, wantsComments } = this.#context;
    const connection = this.#connection;
    const [[charset, timeout, version, identity, ownLimit]] = await ask(connection, READ_SETTINGS);
    this.#server = { identity, seenAt: performance.now() };
    this.#isMariadb = /mariadb/i.test(version ?? '');
    if (wantsComments) this.#comments = await readComments(connection, this.#query, charset);
    const zone = timeZone === undefined ? undefined : await SessionZone.read(connection);
    if (this.#queue.closed) return;

    // The three statements are queued together, so that no query of the application's comes between them.
    const { clientEncoding } = connection;
    const { limit } = this.#query;
    const change = (rows: unknown): string =>
      limit ? `${CHANGE_SETTINGS}, session sql_select_limit = ${rows}` : CHANGE_SETTINGS;
    const changed = ask(connection, change(limit), ['utf8mb4', Math.max(Number(timeout), WRITE_TIMEOUT_SECONDS)])
      .catch((error) => this.#fail(error))
      .then(() => {
        if (this.#phase !== 'waiting') return;
        this.#phase = 'running';
        connection.clientEncoding = 'utf8';
        if (this.#queue.closed) this.stop();
      });
    const ended = this.#send(zone)
      .catch((error) => this.#fail(error))
      .then(() => {
        this.#phase = 'over';
        connection.clientEncoding = clientEncoding;
        this.#queue.freeValve();
      });
    const restored = ask(connection, change(ownLimit), [charset, Number(timeout)]).catch((error) => {
      this.#clean = false;
      this.#fail(error);
    });
    await Promise.all([changed, ended, restored]);
    if (!this.#columns) throw noResultSet();
  }

  #send(zone: SessionZone | undefined): Promise<void> {
    const { sql, params, options, wantsRecords = false } = this.#query;
    return new Promise((resolve) => {
      const shape = { rowsAsArray: true, nestTables: false, ...(wantsRecords ? {} : RAW_ROWS) };
      const command = this.#connection.query({ ...options, ...shape, sql, values: params, timeout: undefined });
      tapRows(command, this.#queue, wantsRecords);
      command.on('fields', (fields?: MysqlField[]) => fields && this.#describe(fields, zone));
      command.on('error', (error) => this.#fail(error));
      command.on('end', () => {
        this.#command = undefined;
        // OpenTelemetry ends its span at the first result, and the tap keeps the rows from being emitted.
        command.emit('result', {});
        resolve();
      });
      this.#command = command;
    });
  }

  #describe(fields: readonly MysqlField[], zone: SessionZone | undefined): void {
    if (this.#columns) this.#queue.fail(multipleResultSets());
    if (this.#queue.closed) return;
    const columns = fields.map(toColumn);
    this.#columns = columns;
    if (this.#context.wantsComments)
      for (const [index, column] of columns.entries()) column.comment = this.#comments?.[index] ?? '';
    const origin = { isMariadb: this.#isMariadb, sql: this.#query.sql };
    this.#bits = fields.map((field) => (field.columnType === BIT ? new BitColumn(field, origin) : undefined));
    this.#respell = respeller(
      fields.map((field, index) => this.#bits[index]?.spell ?? spellingOf(field, columns[index], zone)),
    );
    this.#queue.start(fields.length, this.#connection.stream);
  }

  stop(): void {
    if (this.#phase === 'running') this.#killing ??= this.#kill();
  }

  async #kill(): Promise<void> {
    const { stream } = this.#connection;
    await within(ENDING_MS, this.finished);
    while (this.#phase === 'running' && this.#clean) {
      // While the driver cannot see this query end, it sends no other that the KILL could hit.
      stream.pause();
      if (!(await killQuery(this.#connection, this.#server))) this.#clean = false;
      stream.resume();
      await within(CANCEL_AGAIN_MS, this.finished);
    }
  }

  toBatch(page: RowPage): ColumnBatch {
    const records = this.#query.wantsRecords ? page.records : undefined;
    const columns = this.#columns ?? [];
    if (this.#rows === 0 && this.#context.wantsComments && !this.#comments)
      this.#context.warn?.('OPTION_IGNORED', noComments());
    const sent = page.vectors();
    for (const [index, bits] of this.#bits.entries()) bits?.survey(sent[index], this.#rows, this.#context);
    this.#rows += page.length;
    const vectors = repairText(this.#respell(sent), columns);
    return { columns, length: page.length, vectors, records, validText: true };
  }
}
