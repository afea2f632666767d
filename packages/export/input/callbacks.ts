import { isDate } from 'node:util/types';
import { type Conversion, type Converter, convertValue } from '../../../adapters/rows/index.js';
import { messageOf, type Place, RowcastError, toRowcastError } from '../../core/index.js';
import { type Column, type ColumnBatch, readValue, type Vector } from '../../table/index.js';
import { CellResults, isConversion, type StylePool } from './cell-results.js';
import type { Field } from './fields.js';

/** Some rows on their way through the callbacks. */
export interface CallbackRows extends Place {
  /** Where the first row stands in the source. */
  index: number;
  /** Where it stands on the sheet. */
  row: number;
  length: number;
  records: ArrayLike<unknown>;
  styles: StylePool;
}

export function valueAt(vector: Vector, column: Column, row: number): unknown {
  return vector.values ? vector.values[row] : readValue(vector, row, column);
}

/** The rows as callbacks see them, before any converter or `map`. */
export function recordsOf(batch: ColumnBatch, fields: readonly Field[]): ArrayLike<unknown> {
  if (batch.records) return batch.records;
  // Copies of one object share their shape, and take even `__proto__` as a key.
  const blank = { ...Object.fromEntries(fields.map(({ name }) => [name, undefined])) };
  const records = Array.from({ length: batch.length }, (): Record<string, unknown> => ({ ...blank }));
  for (const { name, source } of fields) {
    if (!source) continue;
    const vector = batch.vectors[source.index];
    for (let row = 0; row < records.length; row++) records[row][name] = valueAt(vector, source.column, row);
  }
  return records;
}

export function callbackFailed(
  option: string,
  column: string | undefined,
  cause: unknown,
  rows: CallbackRows,
  row: number,
): RowcastError {
  const message = `The ${option} function${column === undefined ? '' : ` of column "${column}"`} threw: ${messageOf(cause)}`;
  return new RowcastError('CALLBACK_FAILED', message, { sheet: rows.sheet, row: rows.row + row, column, cause });
}

/** Shows `call` each value, and makes a vector of what it gives. `undefined` leaves a cell as it is. */
function replaceValues(
  field: Field,
  vector: Vector | undefined,
  rows: CallbackRows,
  call: (value: unknown, i: number) => Conversion | undefined,
): Vector {
  const column = field.source?.column ?? { name: field.name, type: 'mixed' };
  const results = new CellResults(vector, column, rows.styles);
  const values: unknown[] = [];
  for (let i = 0; i < rows.length; i++) {
    const value = vector ? valueAt(vector, column, i) : null;
    const time = isDate(value) ? value.getTime() : undefined;
    const result = call(value, i);
    const replaces = result !== undefined && 'value' in result;
    values[i] = replaces ? (result.value ?? null) : value;
    // An object that comes back as it went may have been changed in place.
    const same =
      Object.is(values[i], value) && (isDate(value) ? Object.is(value.getTime(), time) : typeof value !== 'object');
    try {
      if (same || !replaces) results.keep();
      else results.add(result.value);
      if (result?.style) results.style(result.style);
    } catch (cause) {
      const { code, message } = toRowcastError(cause, 'INVALID_VALUE', 'The value cannot be written');
      const place = { sheet: rows.sheet, row: rows.row + i, column: field.name };
      throw new RowcastError(code, `Column "${field.name}": ${message}`, { ...place, cause });
    }
  }
  return { ...results.finish(), values };
}

/** Runs the converters over a column whose source has not. */
export function runConverters(
  converters: readonly Converter[],
  field: Field,
  vector: Vector,
  rows: CallbackRows,
): Vector {
  return replaceValues(field, vector, rows, (value, i) => {
    try {
      const cell = { row: rows.index + i, column: field.name, record: rows.records[i] };
      const conversion = convertValue(converters, value, cell);
      return conversion === null ? { value: null } : conversion;
    } catch (error) {
      throw Object.assign(error as RowcastError, { sheet: rows.sheet, row: rows.row + i });
    }
  });
}

/** Runs a field's `map`, or a computed field's `value`. */
export function runCallback(field: Field, vector: Vector | undefined, rows: CallbackRows): Vector {
  const { computed, options } = field;
  return replaceValues(field, vector, rows, (value, i) => {
    try {
      const [record, index] = [rows.records[i], rows.index + i];
      const result = computed ? computed.value?.(record, index) : options.map?.(value, record, index);
      // The data's own object stays a value, whatever its keys.
      return result !== value && isConversion(result) ? result : { value: result };
    } catch (cause) {
      throw callbackFailed(computed ? 'value' : 'map', field.name, cause, rows, i);
    }
  });
}
