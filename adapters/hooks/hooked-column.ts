import { DAY_MS, isBytes, isDate } from '../../packages/core/index.js';
import { type Column, VALUE_TYPES, type Vector, VectorBuilder } from '../../packages/table/index.js';
import type { HookPass, SourceBatch } from './hook-pass.js';
import type { ResponseHook } from './response-hook.js';

const NUMBER_TYPES = ['integer', 'decimal', 'float', 'money'];

/** Whether a changed value is of its column's kind. */
function suits({ type }: Column, value: unknown): boolean {
  if (isDate(value)) return !Number.isNaN(value.getTime()) && /^(date|timestamp)/.test(type);
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return NUMBER_TYPES.includes(type);
  if (typeof value === 'number') return type !== 'integer' && NUMBER_TYPES.includes(type);
  if (typeof value === 'boolean') return type === 'boolean';
  return type === (isBytes(value) ? 'binary' : 'text');
}

/**
 * One property of the hook's rows. A value that the hook left alone is taken from the database's own bytes, so that
 * it loses nothing to the driver's numbers and dates. Any other is written as the hook gave it.
 */
export class HookedColumn {
  readonly column: Column;
  readonly key: string;
  /** Which of the batch's passes through the hook it is read from. */
  readonly pass: number;
  /** The query's column that it stems from, if any. */
  readonly source: number | undefined;
  readonly #builder: VectorBuilder;

  /** The column keeps its SQL type unless the hook has put values of another kind in place of all in this batch. */
  constructor(key: string, pass: number, source: number | undefined, from: SourceBatch, { rows, origins }: HookPass) {
    this.key = key;
    this.pass = pass;
    this.source = source;
    this.column = { name: key, type: 'mixed' };
    if (source !== undefined) {
      const original = from.batch.columns[source];
      const values = rows.flatMap((row, index) => ((row[key] ?? null) === null ? [] : [[row[key], index] as const]));
      const kept = values.some(
        ([value, index]) => suits(original, value) || from.find(source, value, origins[index]) >= 0,
      );
      if (kept || values.length === 0) this.column = { ...original, name: key };
      else if (original.comment !== undefined) this.column.comment = original.comment;
    }
    this.#builder = new VectorBuilder(this.column.type);
  }

  vector(from: SourceBatch, { rows, origins }: HookPass, hook: ResponseHook): Vector {
    const { key, source } = this;
    const builder = this.#builder;
    for (let index = 0; index < rows.length; index++) {
      const value = Object.hasOwn(rows[index], key) ? rows[index][key] : null;
      const row = source === undefined || value === null ? -1 : from.find(source, value, origins[index]);
      if (source === undefined || row < 0) this.#addChanged(value, hook);
      else this.#addOriginal(from.batch.vectors[source], from.batch.columns[source], row);
    }
    return builder.finish();
  }

  #addOriginal({ bytes, starts, ends, types }: Vector, { type }: Column, row: number): void {
    if (starts[row] < 0) {
      this.#builder.null();
      return;
    }
    this.#builder.utf8(bytes, starts[row], ends[row]);
    if (types) this.#builder.as(VALUE_TYPES[types[row]]);
    else if (type !== 'mixed') this.#builder.as(type);
  }

  #addChanged(value: unknown, hook: ResponseHook): void {
    const builder = this.#builder;
    const { type } = this.column;
    if (!isDate(value) || type === 'timestamptz' || !suits(this.column, value)) {
      builder.value(value);
      if (type !== 'mixed' && Number.isSafeInteger(value) && suits(this.column, value)) builder.as(type);
      return;
    }
    const clockMs = value.getTime() + hook.offsetAt(value);
    if (type === 'date' && clockMs % DAY_MS === 0) {
      builder.date(clockMs / DAY_MS);
    } else {
      builder.timestamp(clockMs);
      builder.as('timestamp');
    }
  }
}
