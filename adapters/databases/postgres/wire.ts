import { RowcastError } from '../../../packages/core/index.js';
import { connectionLost } from '../shared/index.js';
import type { PgClient, PgConnection, Submittable, TextRow } from './driver.js';

/** The parts of the server's messages that matter here, as `pg` parses them. */
export interface Message {
  name?: string;
  status?: string;
  fields?: unknown[];
}

/** The answers to our requests. Notices and notifications go on to the application. */
const ANSWERS = new Set<unknown>([
  'parseComplete',
  'rowDescription',
  'noData',
  'dataRow',
  'portalSuspended',
  'commandComplete',
  'errorMessage',
  'readyForQuery',
]);

/**
 * Sole use of a client's connection, over many round trips. To `pg` this is one custom query, so whatever else the
 * application sends waits in its queue: it sees none of our settings, and no request to cancel can hit it.
 */
export class Wire {
  /** Set once the connection is dead. */
  lost: RowcastError | undefined;
  readonly connection: PgConnection;
  readonly #onTimeout: (error: RowcastError) => void;
  #ready: Message | undefined;
  #lastError: unknown;
  /** Set from an error until the next Sync, since the server skips all else. */
  #skipping = false;
  #ignoresReady = false;
  #submitted: Submittable | undefined;
  #onRow: ((row: TextRow) => void) | undefined;
  #waiter: { until: readonly string[]; resolve(message: Message): void; reject(error: unknown): void } | undefined;
  #giveBack: (() => void) | undefined;

  constructor(connection: PgConnection, onTimeout: (error: RowcastError) => void) {
    this.connection = connection;
    this.#onTimeout = onTimeout;
  }

  get inTransaction(): boolean {
    return this.#ready?.status === 'T';
  }

  /** Waits for our turn on the connection. Gives the SQL, to which a tracing library may have added a comment. */
  async open(client: PgClient, text: string, values: readonly unknown[]): Promise<string> {
    const wire = this;
    // A tracing library may hand `pg` a copy, so all members are the object's own, and `this` is the one that counts.
    const query: Submittable = {
      text,
      values,
      callback() {},
      submit() {
        wire.#submitted = this;
        wire.#takeOver();
      },
      handleError(error) {
        wire.#submitted = this;
        wire.#handleError(error);
      },
      handleReadyForQuery() {},
    };
    await this.request(['submit'], () => client.query(query));
    return this.#submitted?.text ?? text;
  }

  #takeOver(): void {
    const { connection } = this;
    const { emit } = connection;
    const wasOwn = Object.hasOwn(connection, 'emit');
    connection.emit = (event: string, ...rest: unknown[]): boolean =>
      ANSWERS.has(event) ? this.#receive(event, rest[0] as Message) : emit.call(connection, event, ...rest);
    this.#giveBack = () => (wasOwn ? Object.assign(connection, { emit }) : Reflect.deleteProperty(connection, 'emit'));
    this.#receive('submit', {});
  }

  /** Called by `pg`, which sees no error of the server's: this is its `query_timeout`, or a dead connection. */
  #handleError(error: Error): void {
    if (error.message === 'Query read timeout') {
      const message = "The query took longer than the connection's query_timeout.";
      this.#onTimeout(new RowcastError('TIMEOUT', message, { cause: error }));
      if (this.#giveBack) return;
    }
    this.lost ??= connectionLost(this.#lastError ?? error);
    this.#waiter?.reject(this.lost);
  }

  #receive(event: string, message: Message): boolean {
    if (event === 'readyForQuery' && this.#ignoresReady) {
      this.#ignoresReady = false;
      return true;
    }
    if (event === 'dataRow') this.#onRow?.(message.fields as TextRow);
    if (event === 'readyForQuery') this.#ready = message;
    if (event === 'errorMessage') this.#lastError = message;
    if (event === 'errorMessage') this.#skipping = true;
    if (event === 'readyForQuery') this.#skipping = false;
    const waiter = this.#waiter;
    // After an error the server skips to the next Sync, so a request that has none gets no other answer.
    const failed = event === 'errorMessage' && !waiter?.until.includes('readyForQuery');
    if (!waiter || !(failed || waiter.until.includes(event))) return true;
    if (this.#lastError) waiter.reject(this.#lastError);
    else waiter.resolve(message);
    this.#waiter = undefined;
    this.#lastError = undefined;
    return true;
  }

  /** Sends messages, and waits for one of these answers. `onRow` gets the rows that reach `pg`'s parser. */
  request(until: readonly string[], send: () => void, onRow?: (row: TextRow) => void): Promise<Message> {
    return new Promise((resolve, reject) => {
      if (this.lost) throw this.lost;
      this.#waiter = { until, resolve, reject };
      this.#onRow = onRow;
      const { stream } = this.connection;
      stream.cork?.();
      try {
        send();
      } finally {
        stream.uncork?.();
      }
    });
  }

  /** Runs SQL of our own between the application's statements. */
  async simple(text: string): Promise<TextRow[]> {
    const rows: TextRow[] = [];
    const send = (): void => this.connection.query(text);
    await this.request(['readyForQuery'], send, (row) => rows.push(row));
    return rows;
  }

  /** Runs SQL of our own in the query's transaction, which is an implicit one until `sync` unless the caller has one. */
  async aside(text: string, values: readonly string[] = []): Promise<TextRow[]> {
    // After an error it goes between two Syncs in one write: pgbouncer keeps the backend until both are answered.
    const recovers = this.#skipping;
    this.#ignoresReady = recovers;
    const rows: TextRow[] = [];
    const send = (): void => {
      if (recovers) this.connection.sync();
      this.connection.parse({ text });
      this.connection.bind({ values });
      this.connection.execute({});
      if (recovers) this.connection.sync();
      else this.connection.flush();
    };
    await this.request([recovers ? 'readyForQuery' : 'commandComplete'], send, (row) => rows.push(row));
    return rows;
  }

  /** Ends an implicit transaction, and learns whether the caller has one. */
  async sync(): Promise<void> {
    await this.request(['readyForQuery'], () => this.connection.sync());
  }

  /** Lets `pg` go on to its next query. */
  close(error: unknown): void {
    this.#giveBack?.();
    this.#submitted?.callback(error, { rows: [] });
    if (!this.lost) this.connection.emit('readyForQuery', this.#ready);
  }
}
