import { DAY_MS, messageOf, type Place, RowcastError, toRowcastError } from '../../core/index.js';
import { type ColumnBatch, readValue, type Vector, VectorBuilder, valueTypeAt } from '../../table/index.js';
import type { Field } from './fields.js';

/** Where a batch's first row stands, in the source and on the sheet. */
export interface BatchPlace extends Place {
  index: number;
  row: number;
}

function valueAt(batch: ColumnBatch, { column, index }: NonNullable<Field['source']>, row: number): unknown {
  const vector = batch.vectors[index];
  return vector.values ? vector.values[row] : readValue(vector, row, column);
}

/** The rows as callbacks see them, before any `map`. */
export function recordsOf(batch: ColumnBatch, fields: readonly Field[]): ArrayLike<unknown> {
  return (
    batch.records ??
    Array.from({ length: batch.length }, (_, row) =>
      Object.fromEntries(fields.map(({ name, source }) => [name, source && valueAt(batch, source, row)])),
    )
  );
}

function addResult(builder: VectorBuilder, result: unknown, field: Field): void {
  const { type } = field.column;
  // Such a column's values came as dates whose UTC fields show the clock, so they go back the same way.
  const clock = (type === 'date' || type === 'timestamp') && field.source?.column.type === type;
  if (!clock || !(result instanceof Date) || Number.isNaN(result.getTime())) {
    builder.value(result);
  } else if (type === 'date' && result.getTime() % DAY_MS === 0) {
    builder.date(result.getTime() / DAY_MS);
  } else {
    builder.timestamp(result.getTime());
    builder.as('timestamp');
  }
}

/** Runs a field's `map`, or a computed field's `value`, over a batch. */
export function runCallback(field: Field, batch: ColumnBatch, records: ArrayLike<unknown>, at: BatchPlace): Vector {
  const { source, computed, options } = field;
  const builder = new VectorBuilder(field.column.type);
  const vector = source && batch.vectors[source.index];
  for (let i = 0; i < batch.length; i++) {
    const place = { sheet: at.sheet, row: at.row + i, column: field.name };
    const value = source && valueAt(batch, source, i);
    const time = value instanceof Date ? value.getTime() : undefined;
    let result: unknown;
    try {
      result = computed ? computed.value?.(records[i], at.index + i) : options.map?.(value, records[i], at.index + i);
    } catch (cause) {
      const message = `The ${computed ? 'value' : 'map'} function of column "${field.name}" threw: ${messageOf(cause)}`;
      throw new RowcastError('CALLBACK_FAILED', message, { ...place, cause });
    }
    // A value that comes back as it went keeps its bytes, and so its type and every digit. Objects may have been changed in place.
    const same =
      Object.is(result, value) &&
      (value instanceof Date ? Object.is(value.getTime(), time) : typeof value !== 'object');
    if (same && source && vector && vector.starts[i] >= 0) {
      builder.utf8(vector.bytes, vector.starts[i], vector.ends[i]);
      builder.as(valueTypeAt(vector, i, source.column));
    } else {
      // Nobody will wait for a promise, so its failure must not bring the process down.
      if (result instanceof Promise) result.catch(() => {});
      try {
        addResult(builder, result, field);
      } catch (cause) {
        const { code, message } = toRowcastError(cause, 'INVALID_VALUE', 'The value cannot be written');
        throw new RowcastError(code, `Column "${field.name}": ${message}`, { ...place, cause });
      }
    }
  }
  return { ...builder.finish(), styles: vector?.styles };
}
