import { toRowcastError } from '../../packages/core/index.js';
import { BATCH_BYTES, BATCH_ROWS, type ColumnBatch } from '../../packages/table/index.js';
import { type Conversion, type Converter, convertValue } from './converters.js';
import { DiscoveredLayout } from './discovered-layout.js';
import type { Cells, Layout } from './layout.js';
import { contentOf } from './records.js';
import { SelectedLayout } from './selected-layout.js';
import { type OmitOptions, unreadKeys } from './unread-keys.js';
import { ValueColumn } from './value-column.js';

export interface RowsOptions extends OmitOptions {
  select?: readonly string[];
  converters?: readonly Converter[];
}

/** Even a NULL takes room in a vector, so wide and sparse rows need a bound of their own. */
const BATCH_CELLS = 256 * 1024;

export function batchIsFull(rows: number, bytes: number, columns: number): boolean {
  return rows >= BATCH_ROWS || bytes >= BATCH_BYTES || rows * columns >= BATCH_CELLS;
}

/** Turns rows into batches. A row is encoded as it arrives, so its producer may then change it. */
export class RowBatcher implements Cells {
  row = 0;
  /** Rows since the last `take`. */
  length = 0;
  readonly isUnread: (name: string) => boolean;
  readonly #layout: Layout;
  readonly #converters: readonly Converter[] | undefined;
  readonly #keep: ((value: unknown) => unknown) | undefined;
  #record: unknown;
  #records: unknown[] = [];
  #bytes = 0;

  /** `keep` is as for `ValueColumn`. */
  constructor(options: RowsOptions, keep?: (value: unknown) => unknown) {
    this.#converters = options.converters?.length ? options.converters : undefined;
    this.#keep = keep;
    this.isUnread = unreadKeys(options);
    this.#layout = options.select ? new SelectedLayout(this, options.select) : new DiscoveredLayout(this);
  }

  get full(): boolean {
    return batchIsFull(this.length, this.#bytes, this.#layout.width);
  }

  createColumn(name: string): ValueColumn {
    return new ValueColumn(name, this.#keep);
  }

  convert(value: unknown, column: string): Conversion | null | undefined {
    return this.#converters && convertValue(this.#converters, value, { row: this.row, column, record: this.#record });
  }

  put(column: ValueColumn, value: unknown, conversion: Conversion | null | undefined): void {
    if (conversion === null) return;
    this.#bytes += column.put(this.length, this.row, conversion ? conversion.value : value, conversion?.style);
  }

  add(record: unknown): void {
    this.#record = record;
    try {
      this.#layout.add(contentOf(record, this.row), record);
      if (this.#keep) this.#records.push(this.#keep(record));
    } catch (error) {
      throw toRowcastError(error, 'SOURCE_FAILED', 'A row could not be read', { row: this.row });
    }
    this.row++;
    this.length++;
  }

  take(): ColumnBatch {
    const { columns, order } = this.#layout.columns();
    const batch: ColumnBatch = {
      columns: columns.map(({ column }) => column),
      order,
      length: this.length,
      vectors: columns.map((column) => column.finish(this.length)),
      records: this.#keep && this.#records,
    };
    this.length = 0;
    this.#bytes = 0;
    this.#records = [];
    return batch;
  }

  takeLast(): ColumnBatch {
    this.#layout.end?.();
    return this.take();
  }
}
