import { isDate } from '../../../packages/core/index.js';
import { BATCH_BYTES, type Column, type ColumnBatch, VectorBuilder } from '../../../packages/table/index.js';
import { batchRows, noResultSet, type SqlQuery } from '../shared/index.js';
import { toColumn } from './columns.js';
import type { SqliteDatabase, SqliteValue } from './driver.js';
import { type Adder, adderFor } from './values.js';

/** The driver is synchronous, so reading stops after this long, and the event loop gets a turn. */
const SLICE_MS = 8;

/** The driver binds neither dates nor booleans. They are bound as knex stores them. */
function toBinding(value: unknown): unknown {
  return isDate(value) || typeof value === 'boolean' ? Number(value) : value;
}

/** Gives a row the integers that the application would get: numbers, unless it asked for `safeIntegers`. */
function recordMaker(database: SqliteDatabase, safeIntegers: unknown): (row: SqliteValue[]) => unknown[] {
  const safe = safeIntegers ?? typeof database.prepare('select 1').raw().get()[0] === 'bigint';
  return (row) => (safe ? row : row.map((value) => (typeof value === 'bigint' ? Number(value) : value)));
}

/** A running statement, read a batch at a time. */
export class SqliteCursor {
  done = false;
  readonly #columns: readonly Column[];
  readonly #builders: readonly VectorBuilder[];
  readonly #adders: readonly Adder[];
  readonly #toRecord: ((row: SqliteValue[]) => unknown[]) | undefined;
  readonly #rows: Iterator<SqliteValue[]>;
  #records: unknown[][] = [];
  #length = 0;

  constructor(database: SqliteDatabase, query: SqlQuery<SqliteDatabase>) {
    const { sql, params = [], options, wantsRecords } = query;
    const statement = database.prepare(sql);
    if (!statement.reader) throw noResultSet();
    this.#columns = statement.columns().map(({ name, type }) => toColumn(name, type));
    this.#builders = this.#columns.map((column) => new VectorBuilder(column.type));
    this.#adders = this.#columns.map((column) => adderFor(column));
    this.#toRecord = wantsRecords ? recordMaker(database, options?.safeIntegers) : undefined;
    const bindings = Array.isArray(params)
      ? params.map(toBinding)
      : Object.fromEntries(Object.entries(params).map(([name, value]) => [name, toBinding(value)]));
    this.#rows = statement.raw().safeIntegers().iterate(bindings);
  }

  /** Reads rows for one slice of time, and says whether the batch is complete. */
  fill(): boolean {
    const capacity = batchRows(this.#columns.length);
    const deadline = performance.now() + SLICE_MS;
    do {
      const next = this.#rows.next();
      this.done = next.done === true;
      if (this.done) return true;
      if (this.#toRecord) this.#records.push(this.#toRecord(next.value));
      const size = this.#add(next.value);
      if (++this.#length === capacity || size >= BATCH_BYTES) return true;
    } while (performance.now() <= deadline);
    return false;
  }

  take(): ColumnBatch {
    const vectors = this.#builders.map((builder) => builder.finish());
    const batch = { columns: this.#columns, length: this.#length, vectors, records: this.#toRecord && this.#records };
    this.#length = 0;
    this.#records = [];
    return { ...batch, validText: true };
  }

  /** Gives the size of the batch so far. */
  #add(row: readonly SqliteValue[]): number {
    let size = 0;
    for (let column = 0; column < row.length; column++) {
      const builder = this.#builders[column];
      const value = row[column];
      if (value === null) builder.null();
      else if (!this.#adders[column](builder, value)) builder.value(value);
      size += builder.byteLength;
    }
    return size;
  }

  close(): void {
    this.#rows.return?.();
  }
}
