import { toRowcastError, unlessAborted } from '../../../packages/core/index.js';
import type { Dialect, Reader } from './query.js';

interface Statements {
  inTransaction?: boolean;
  exec?(sql: string): unknown;
  promise?(): Statements;
  query?(sql: string): Promise<unknown>;
}

/** Talks to the driver itself, so that no hook, type parser or row format of the application comes between. */
export class Session {
  /** The statements that restore the connection's settings. */
  readonly undo: string[] = [];

  constructor(
    readonly reader: Reader,
    readonly client: object,
    readonly signal: AbortSignal,
  ) {}

  get dialect(): Dialect {
    return this.reader.dialect;
  }

  async #send(sql: string): Promise<unknown> {
    const client = this.client as Statements;
    return this.dialect === 'sqlite' ? client.exec?.(sql) : (client.promise?.() ?? client).query?.(sql);
  }

  async execute(sql: string): Promise<void> {
    try {
      await unlessAborted(this.#send(sql), this.signal, () => this.signal.reason);
    } catch (error) {
      throw toRowcastError(error, 'QUERY_FAILED', 'The database refused to set up the snapshot');
    }
  }

  /** Ends the transaction and restores the settings, also after the signal has fired. */
  async reset(): Promise<void> {
    if (this.dialect !== 'sqlite' || (this.client as Statements).inTransaction) await this.#send('rollback');
    for (const sql of this.undo.splice(0).reverse()) await this.#send(sql);
  }

  /** Every value as text, and NULL as an empty one. */
  async rows(sql: string, params?: unknown[]): Promise<string[][]> {
    const rows: string[][] = [];
    const query = { sql, params, acquire: () => this.reader.lease(this.client) };
    for await (const { length, vectors } of this.reader.read(query, { signal: this.signal })) {
      for (let row = 0; row < length; row++) {
        rows.push(
          vectors.map(({ bytes, starts, ends }) =>
            starts[row] < 0 ? '' : bytes.toString('utf8', starts[row], ends[row]),
          ),
        );
      }
    }
    return rows;
  }
}
