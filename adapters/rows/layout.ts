import type { Conversion } from './converters.js';
import type { Fields } from './records.js';
import type { ValueColumn } from './value-column.js';

/** What a layout does with the values that it finds in the current row. */
export interface Cells {
  /** The current row, from zero. */
  readonly row: number;
  /** Whether a column is to stay empty, without a look at its values. */
  isUnread(name: string): boolean;
  createColumn(name: string): ValueColumn;
  convert(value: unknown, name: string): Conversion | null | undefined;
  put(column: ValueColumn, value: unknown, conversion: Conversion | null | undefined): void;
}

export interface LaidOutColumns {
  columns: readonly ValueColumn[];
  order?: readonly number[];
}

/** Knows which columns there are, and where a row keeps each one's value. */
export interface Layout {
  /** About how many columns there are. */
  readonly width: number;
  add(content: ArrayLike<unknown> | Fields, record: unknown): void;
  /** The columns so far. Later calls only add to the end, and `order` is as in a batch. */
  columns(): LaidOutColumns;
  /** Called after the last row. */
  end?(): void;
}
