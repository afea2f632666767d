import { RowcastError } from '../../../packages/core/index.js';
import { connectionLost } from '../shared/index.js';
import type { PgClient, PgConnection, PgField } from './driver.js';

/** The parts of the server's messages that matter here, as `pg` parses them. */
interface Message {
  status?: string;
  fields?: unknown[];
}

type TextRow = (string | null)[];

/** The answers to our requests. Notices and notifications go on to the application. */
const ANSWERS = new Set<unknown>([
  'parseComplete',
  'rowDescription',
  'noData',
  'dataRow',
  'commandComplete',
  'errorMessage',
  'readyForQuery',
]);
const PORTAL = 'rowcast';

/**
 * Sole use of a client's connection, over many round trips. To `pg` this is one custom query, so whatever else the
 * application sends waits in its queue: it sees none of our settings, and no request to cancel can hit it.
 */
export class Wire {
  /** Set once the connection is dead. */
  lost: RowcastError | undefined;
  /** `pg` wraps this in a function that clears the timer of its `query_timeout`. Older versions need one to wrap. */
  callback = (): void => {};
  readonly connection: PgConnection;
  readonly #onTimeout: (error: RowcastError) => void;
  #ready: Message | undefined;
  #lastError: unknown;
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

  /** Waits for our turn on the connection. */
  async open(client: PgClient): Promise<void> {
    await this.#request(['submit'], () => client.query(this));
  }

  /** Called by `pg`. */
  submit(): void {
    const { connection } = this;
    const { emit } = connection;
    const wasOwn = Object.hasOwn(connection, 'emit');
    connection.emit = (event: string, ...rest: unknown[]): boolean =>
      ANSWERS.has(event) ? this.#receive(event, rest[0] as Message) : emit.call(connection, event, ...rest);
    this.#giveBack = () => (wasOwn ? Object.assign(connection, { emit }) : Reflect.deleteProperty(connection, 'emit'));
    this.#receive('submit', {});
  }

  /** Called by `pg`, which sees no error of the server's: this is its `query_timeout`, or a dead connection. */
  handleError(error: Error): void {
    if (error.message === 'Query read timeout') {
      const message = "The query took longer than the connection's query_timeout.";
      this.#onTimeout(new RowcastError('TIMEOUT', message, { cause: error }));
      if (this.#giveBack) return;
    }
    this.lost ??= connectionLost(this.#lastError ?? error);
    this.#waiter?.reject(this.lost);
  }

  /** Called by `pg`. */
  handleReadyForQuery(): void {}

  #receive(event: string, message: Message): boolean {
    if (event === 'dataRow') this.#onRow?.(message.fields as TextRow);
    if (event === 'readyForQuery') this.#ready = message;
    if (event === 'errorMessage') this.#lastError = message;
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

  #request(until: readonly string[], send: () => void, onRow?: (row: TextRow) => void): Promise<Message> {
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
    await this.#request(['readyForQuery'], send, (row) => rows.push(row));
    return rows;
  }

  /** Runs SQL of our own in the query's transaction, which is an implicit one until `sync` unless the caller has one. */
  async aside(text: string, values: readonly string[] = []): Promise<TextRow[]> {
    const rows: TextRow[] = [];
    const send = (): void => {
      this.connection.parse({ text });
      this.connection.bind({ values });
      this.connection.execute({});
      this.connection.flush();
    };
    await this.#request(['commandComplete'], send, (row) => rows.push(row));
    return rows;
  }

  /** Opens a cursor on the query without running it, and gives its fields if it has a result set. */
  async bind(text: string, values: readonly unknown[]): Promise<PgField[] | undefined> {
    const description = await this.#request(['rowDescription', 'noData'], () => {
      this.connection.parse({ text });
      this.connection.bind({ portal: PORTAL, values });
      this.connection.describe({ type: 'P', name: PORTAL });
      this.connection.flush();
    });
    return description.fields as PgField[] | undefined;
  }

  /** Runs the cursor to its end. `onRow` gets the rows that reach `pg`'s parser. */
  async execute(onRow: (row: TextRow) => void): Promise<void> {
    const send = (): void => {
      this.connection.execute({ portal: PORTAL });
      this.connection.flush();
    };
    await this.#request(['commandComplete'], send, onRow);
  }

  /** Closes the cursor, and ends an implicit transaction. */
  async sync(): Promise<void> {
    await this.#request(['readyForQuery'], () => {
      this.connection.close({ type: 'P', name: PORTAL });
      this.connection.sync();
    });
  }

  /** Lets `pg` go on to its next query. */
  close(): void {
    this.#giveBack?.();
    this.callback();
    if (!this.lost) this.connection.emit('readyForQuery', this.#ready);
  }
}
