import { messageOf, RowcastError } from '../../packages/core/index.js';
import type { Style } from '../../packages/sheet/style/index.js';
import { type Column, type Vector, VectorBuilder } from '../../packages/table/index.js';

/** A `mixed` column that is filled with JavaScript values, in rising positions. The gaps are NULL. */
export class ValueColumn {
  readonly column: Column;
  readonly #builder = new VectorBuilder('mixed');
  readonly #keep: ((value: unknown) => unknown) | undefined;
  #values: unknown[] = [];

  /** `keep` is given when `map` will want the values, and returns what it is to see. */
  constructor(name: string, keep?: (value: unknown) => unknown) {
    this.column = { name, type: 'mixed' };
    this.#keep = keep;
  }

  /** Sets the value at a position of the batch, and returns the bytes that it took. `row` is for errors. */
  put(position: number, row: number, value: unknown, style?: Style): number {
    const builder = this.#builder;
    while (builder.length < position) builder.null();
    const before = builder.byteLength;
    try {
      builder.value(value);
    } catch (cause) {
      const column = this.column.name;
      throw new RowcastError('INVALID_VALUE', `Column "${column}": ${messageOf(cause)}`, { row, column, cause });
    }
    if (style) builder.style(style);
    if (this.#keep) this.#values[position] = this.#keep(value);
    return builder.byteLength - before;
  }

  finish(length: number): Vector {
    while (this.#builder.length < length) this.#builder.null();
    const vector = this.#builder.finish();
    if (this.#keep) {
      vector.values = Array.from({ length }, (_, position) => this.#values[position] ?? null);
      this.#values = [];
    }
    return vector;
  }
}
