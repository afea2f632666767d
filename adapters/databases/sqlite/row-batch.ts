import { BATCH_BYTES, batchRows, type Column, type ColumnBatch, VectorBuilder } from '../../../packages/table/index.js';
import type { SqliteValue } from './driver.js';
import { type Adder, adderFor } from './values.js';

/** Gives a row the values that the application would get. */
export type ToRecord = (row: SqliteValue[]) => unknown[];

export const withNumbers: ToRecord = (row) => row.map((value) => (typeof value === 'bigint' ? Number(value) : value));

/** Gathers rows, whose integers are bigints, into one batch after another. */
export class RowBatch {
  readonly #columns: readonly Column[];
  readonly #builders: readonly VectorBuilder[];
  readonly #adders: readonly Adder[];
  readonly #toRecord: ToRecord | undefined;
  readonly #capacity: number;
  #records: unknown[][] = [];
  #length = 0;

  constructor(columns: readonly Column[], toRecord: ToRecord | undefined) {
    this.#columns = columns;
    this.#builders = columns.map((column) => new VectorBuilder(column.type));
    this.#adders = columns.map((column) => adderFor(column));
    this.#toRecord = toRecord;
    this.#capacity = batchRows(columns.length);
  }

  /** Says whether the batch is full. */
  add(row: SqliteValue[]): boolean {
    if (this.#toRecord) this.#records.push(this.#toRecord(row));
    let size = 0;
    for (let column = 0; column < row.length; column++) {
      const builder = this.#builders[column];
      const value = row[column];
      if (value === null) builder.null();
      else if (!this.#adders[column](builder, value)) builder.value(value);
      size += builder.byteLength;
    }
    return ++this.#length === this.#capacity || size >= BATCH_BYTES;
  }

  take(): ColumnBatch {
    const vectors = this.#builders.map((builder) => builder.finish());
    const batch = { columns: this.#columns, length: this.#length, vectors, records: this.#toRecord && this.#records };
    this.#length = 0;
    this.#records = [];
    return { ...batch, validText: true };
  }
}
