import {
  describeValue,
  isBytes,
  isDate,
  isMap,
  isPlainObject,
  isSet,
  RowcastError,
} from '../../packages/core/index.js';
import { refuseLiveObject, scalarOf, TABLE_CELL } from '../../packages/table/index.js';
import { isOutcome } from './driver-result.js';

export type Fields = Readonly<Record<string, unknown>>;

/** Deeper than this, an object is taken to contain itself. */
export const MAX_DEPTH = 64;

/** An array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

const ONE_COLUMN = 'For one column, give [value].';

function notARow(what: string, row: number, remedy: string): RowcastError {
  const message = `A row must be an array or an object, but item ${row} of the data is ${what}. ${remedy}`;
  return new RowcastError('INVALID_SOURCE', message, { row });
}

type RowKind = 'list' | 'map' | 'set' | 'fields';

const kindsByClass = new WeakMap<object, RowKind>();

/** Each class is examined once, since that costs more than a row. */
function kindOf(instance: object, row: number): RowKind {
  const prototype: object = Object.getPrototypeOf(instance);
  const known = kindsByClass.get(prototype);
  if (known) return known;
  if (isBytes(instance)) throw notARow('bytes', row, 'Parse the stream into rows first.');
  const type = TABLE_CELL in instance ? 'text' : scalarOf(instance)?.type;
  if (type) throw notARow(type === 'instant' ? 'a date' : 'a single value', row, ONE_COLUMN);
  if (isOutcome(instance))
    throw notARow("a statement's outcome", row, 'Give only rows, or the query as { client, sql }.');
  if ('getColumnVector' in instance) throw notARow('a chunk of a DuckDB result', row, 'Give the result itself.');
  const kind = isList(instance) ? 'list' : isMap(instance) ? 'map' : isSet(instance) ? 'set' : 'fields';
  kindsByClass.set(prototype, kind);
  return kind;
}

/** A row's values by position or by name. A model with `toJSON` says itself what its fields are, and what is hidden. */
export function contentOf(record: unknown, row: number): ArrayLike<unknown> | Fields {
  if (typeof record !== 'object' || record === null) throw notARow(describeValue(record), row, ONE_COLUMN);
  if (Array.isArray(record)) return record;
  const kind = isPlainObject(record) ? 'fields' : kindOf(record, row);
  if (kind === 'list') return record as ArrayLike<unknown>;
  const { toJSON, then, getChildAt } = record as Fields;
  if (typeof toJSON === 'function') {
    const json: unknown = toJSON.call(record);
    if (typeof json === 'object' && json !== null) return json as Fields;
  }
  if (typeof then === 'function') {
    refuseLiveObject(record);
    throw notARow('a promise', row, 'Await it, or yield it from an async generator.');
  }
  if (typeof getChildAt === 'function') throw notARow('an Arrow batch', row, 'Give a Table or a RecordBatchReader.');
  if (kind === 'map') return Object.fromEntries(record as Map<string, unknown>);
  return kind === 'set' ? [...(record as Set<unknown>)] : (record as Fields);
}

/** A copy that stays as it is when a producer fills the same object again. Instances of classes cannot be copied. */
export function snapshot(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' || value === null || depth > 4) return value;
  if (Array.isArray(value)) return value.map((item) => snapshot(item, depth + 1));
  if (isPlainObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, snapshot(item, depth + 1)]));
  }
  if (isDate(value) && value.constructor.name === 'Date') return new Date(value.getTime());
  return Buffer.isBuffer(value) ? Buffer.from(value) : value;
}
