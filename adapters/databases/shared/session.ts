import { toRowcastError } from '../../../packages/core/index.js';
import { unlessCancelled } from '../../../packages/dump/cancellation.js';
import { clientSource } from '../client-source.js';
import type { Dialect } from './dialect.js';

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
    readonly dialect: Dialect,
    readonly client: object,
    readonly signal: AbortSignal,
  ) {}

  async #send(sql: string): Promise<unknown> {
    const client = this.client as Statements;
    return this.dialect === 'sqlite' ? client.exec?.(sql) : (client.promise?.() ?? client).query?.(sql);
  }

  async execute(sql: string): Promise<void> {
    try {
      await unlessCancelled(this.#send(sql), this.signal);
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
    const source = clientSource({ client: this.client, sql, params });
    for await (const { length, vectors } of source.batches({ signal: this.signal })) {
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
