import type { ColumnBatch } from '../../../packages/table/index.js';
import { toColumn } from './columns.js';
import type { SqliteDatabase } from './driver.js';
import { RowBatch, type ToRecord, withNumbers } from './row-batch.js';
import { type Query, type Started, startStatement } from './start-statement.js';

/** The driver is synchronous, so reading stops after this long, and the event loop gets a turn. */
const SLICE_MS = 8;

/** A running statement, read a batch at a time. */
export class SqliteCursor {
  done = false;
  readonly #started: Started;
  readonly #batch: RowBatch;
  #rowsLeft: number;

  constructor(database: SqliteDatabase, query: Query) {
    this.#rowsLeft = query.limit ?? Infinity;
    this.#started = startStatement(database, query);
    const columns = this.#started.columns.map(({ name, type }) => toColumn(name, type));
    const toRecord: ToRecord = this.#started.bigints ? (row) => row : withNumbers;
    this.#batch = new RowBatch(columns, query.wantsRecords ? toRecord : undefined);
  }

  /** Reads rows for one slice of time, and says whether the batch is complete. */
  fill(): boolean {
    const deadline = performance.now() + SLICE_MS;
    let full = false;
    const ended = this.#started.read((row) => {
      full = this.#batch.add(row);
      return --this.#rowsLeft === 0 || full || performance.now() > deadline;
    });
    this.done = ended || this.#rowsLeft === 0;
    return this.done || full;
  }

  take(): ColumnBatch {
    return this.#batch.take();
  }

  close(): void {
    try {
      this.#started.rows.return?.();
    } catch {
      // node:sqlite throws once the database is closed, which has ended the statement too.
    }
  }
}
