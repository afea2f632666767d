import { isUtf8 } from 'node:buffer';
import type { RowcastError } from '../../../packages/core/index.js';
import {
  BATCH_BYTES,
  BATCH_ROWS,
  type Column,
  type ColumnBatch,
  type ReadContext,
} from '../../../packages/table/index.js';
import { moneySpelling } from '../postgres/index.js';
import {
  CANCEL_AGAIN_MS,
  connectionLost,
  multipleResultSets,
  noResultSet,
  queryFailed,
  type RowPage,
  type RowQueue,
  type RunningQuery,
  repairText,
  respeller,
  within,
} from '../shared/index.js';
import type { Cursor, CursorRow } from './cursor.js';
import { cursorColumns } from './cursor-columns.js';

/** Nothing is known yet of how large the rows are. */
const FIRST_FETCH = 16;
/** About what a value costs in memory beyond its bytes. */
const VALUE_BYTES = 16;
/** Cancelling fails the caller's transaction and closing the cursor does not, so a fetch gets this long to end. */
const FETCH_PATIENCE_MS = 750;

/** Carries a cursor's rows to a queue, in fetches of about one batch's bytes. */
export class CursorQuery implements RunningQuery {
  readonly finished: Promise<boolean>;
  readonly #cursor: Cursor;
  readonly #queue: RowQueue;
  readonly #wantsRecords: boolean;
  #columns: readonly Column[] = [];
  #respell = respeller([]);
  #size = FIRST_FETCH;
  #paused: Promise<void> | undefined;
  #resume: (() => void) | undefined;
  #flowing = false;

  constructor(cursor: Cursor, queue: RowQueue, context: ReadContext, wantsRecords = false) {
    this.#cursor = cursor;
    this.#queue = queue;
    this.#wantsRecords = wantsRecords;
    this.finished = this.#run(context);
  }

  async #run(context: ReadContext): Promise<boolean> {
    const fail = (error: unknown): void => this.#queue.fail(this.#translate(error));
    await this.#read(context).catch(fail);
    await this.#cursor.close?.().catch(fail);
    this.#queue.end();
    return true;
  }

  async #read(context: ReadContext): Promise<void> {
    const cursor = this.#cursor;
    const fields = await cursor.describe();
    if (fields.length === 0) throw noResultSet();
    this.#columns = await cursorColumns(cursor, fields, context);
    this.#respell = respeller(
      this.#columns.map(({ type, scale = 0 }) => (type === 'money' ? moneySpelling(scale) : undefined)),
    );
    if (this.#queue.closed) return;
    const pause = (): void => {
      this.#paused = new Promise((resolve) => {
        this.#resume = resolve;
      });
    };
    this.#queue.start(fields.length, { pause, resume: () => this.#resume?.() });
    await cursor.fetch(
      () => this.#size,
      (rows) => this.#take(rows),
    );
  }

  async #take(rows: CursorRow[]): Promise<boolean> {
    const queue = this.#queue;
    let bytes = 1;
    for (const row of rows) {
      for (const value of row) bytes += VALUE_BYTES + (value?.length ?? 0);
      queue.page.setValues(row);
      queue.endRow();
    }
    this.#size = Math.min(BATCH_ROWS, this.#size * 4, Math.ceil((rows.length * BATCH_BYTES) / bytes)) || 1;
    this.#flowing = true;
    await this.#paused;
    return !queue.closed;
  }

  #translate(error: unknown): RowcastError {
    const { code, routine } = Object(error);
    if (code === '42601' && routine === 'exec_parse_message') return multipleResultSets(error);
    return this.#cursor.isLost(error) ? connectionLost(error) : queryFailed(error);
  }

  async stop(): Promise<void> {
    if (!this.#cursor.cancel || (this.#flowing && (await within(FETCH_PATIENCE_MS, this.finished)))) return;
    do this.#cursor.cancel();
    while (!(await within(CANCEL_AGAIN_MS, this.finished)));
  }

  toBatch(page: RowPage): ColumnBatch {
    const vectors = page.vectors();
    const record = (_: unknown, row: number): unknown[] =>
      vectors.map(({ bytes, starts, ends }, position) =>
        starts[row] < 0 ? null : this.#cursor.parse(bytes.toString('utf8', starts[row], ends[row]), position),
      );
    const records = this.#wantsRecords ? Array.from({ length: page.length }, record) : undefined;
    if (!isUtf8(vectors[0].bytes)) repairText(vectors, this.#columns);
    return { columns: this.#columns, length: page.length, vectors: this.#respell(vectors), records, validText: true };
  }
}
