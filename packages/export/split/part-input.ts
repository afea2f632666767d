import { ByteBuffer, type Scratch } from '../../core/index.js';
import { BATCH_ROWS } from '../../table/index.js';
import type { Field, RowInput, Rows } from '../input/index.js';
import type { ColumnPlan } from '../plan/index.js';
import type { RowRecords } from './row-records.js';

/** What the parts of one source share. They are read one after another. */
export interface SplitRows {
  scratch: Scratch;
  records: RowRecords;
  /** Final before any part is read. */
  fields: readonly Field[];
  /** The columns over all parts, so that each has the same formats. CSV has none. */
  whole: readonly ColumnPlan[];
  buffer: ByteBuffer;
  breathe(): Promise<void>;
}

/** The rows that have one value in the `splitBy` column. They are gathered in memory, and wait in the scratch. */
export class PartInput implements RowInput {
  rows = 0;
  readonly #shared: SplitRows;
  /** Where each run of rows lies in the scratch. */
  readonly #runs: { position: number; size: number; rows: number }[] = [];
  #gathered: { bytes: ByteBuffer; rows: number } | undefined;
  #run: { bytes: Buffer; at: number; rows: number } = { bytes: Buffer.alloc(0), at: 0, rows: 0 };
  #rowOffset = 0;

  constructor(shared: SplitRows) {
    this.#shared = shared;
  }

  /** Takes in a row, and gives its size. */
  add(rows: Rows, fields: readonly Field[], row: number): number {
    this.#gathered ??= { bytes: new ByteBuffer(256), rows: 0 };
    const { bytes } = this.#gathered;
    const before = bytes.length;
    this.#shared.records.pack(bytes, rows, fields, row);
    this.#gathered.rows++;
    return bytes.length - before;
  }

  /** Moves what was gathered out of memory. */
  async save(): Promise<void> {
    if (!this.#gathered) return;
    const { bytes, rows } = this.#gathered;
    this.#gathered = undefined;
    this.#runs.push({ position: this.#shared.scratch.size, size: bytes.length, rows });
    await this.#shared.scratch.append(bytes.view());
  }

  get isEmpty(): boolean {
    return this.rows === 0 && this.#runs.length === 0;
  }

  get whole(): readonly ColumnPlan[] {
    return this.#shared.whole;
  }

  get active(): readonly Field[] {
    return [...new Map(this.fix().map((field) => [field.id, field])).values()];
  }

  fix(): readonly Field[] {
    return this.#shared.fields;
  }

  continueAt(_sheet: string, row: number): void {
    this.#rowOffset = row - this.rows;
  }

  async more(): Promise<boolean> {
    const { scratch, buffer, breathe } = this.#shared;
    await breathe();
    if (this.#run.rows > 0) return true;
    const next = this.#runs.shift();
    if (!next) return false;
    const bytes = buffer.reserve(next.size).subarray(0, next.size);
    await scratch.read(bytes, next.position);
    this.#run = { bytes, at: 0, rows: next.rows };
    return true;
  }

  take(limit: number): Rows {
    const run = this.#run;
    const length = Math.min(limit, run.rows, BATCH_ROWS);
    const { vectors, next } = this.#shared.records.unpack(run.bytes, run.at, length, this.fix());
    run.at = next;
    run.rows -= length;
    this.rows += length;
    return { length, firstRow: this.rows - length + this.#rowOffset, vectors };
  }
}
