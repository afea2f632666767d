import {
  describeValue,
  isBytes,
  isError,
  isMap,
  isPlainObject,
  RowcastError,
  tagOf,
  toRowcastError,
} from '../../core/index.js';
import { TABLE_CELL } from '../table-cell.js';
import { bsonScalar } from './bson.js';
import { refuseLiveObject } from './live-object.js';
import { scalarOf } from './scalar-of.js';

const JSON_NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/;

function refuse(what: string): never {
  throw new RowcastError('INVALID_VALUE', `A cell cannot hold ${what}. Give a plain value, or leave the column out.`);
}

function check(value: object): void {
  if (Array.isArray(value)) return;
  refuseLiveObject(value);
  if (typeof (value as PromiseLike<unknown>).then === 'function') refuse('a promise');
}

/** For a scalar whose own JSON hides its value. That of dates and decimals is good, and a typed array is a list. */
function scalarJson(value: object): string | undefined {
  if (isBytes(value) && !Buffer.isBuffer(value)) return undefined;
  const scalar = 'byteLength' in value ? scalarOf(value) : bsonScalar(value);
  if (!scalar || scalar.type === 'instant') return undefined;
  if (scalar.type === 'binary') return `"0x${Buffer.from(scalar.bytes).toString('hex').toUpperCase()}"`;
  return scalar.type !== 'text' && JSON_NUMBER.test(scalar.text) ? scalar.text : JSON.stringify(scalar.text);
}

/** JSON that also holds big integers, as bare digits, and maps, sets, typed arrays and bytes. */
function toJson(value: unknown, parents: readonly unknown[]): string | undefined {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && !Number.isFinite(value)) return `"${value}"`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (parents.includes(value)) throw new Error('it contains itself');
  // An object literal's methods are looked at below, so that plain data costs no search.
  const instance = !Array.isArray(value) && !isPlainObject(value);
  if (instance) check(value);
  const scalar = instance ? scalarJson(value) : undefined;
  if (scalar !== undefined) return scalar;
  const path = [...parents, value];
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    check(value);
    const replacement: unknown = value.toJSON();
    if (replacement !== value) return toJson(replacement, path);
  }
  const textual = instance && (isError(value) || tagOf(value) === 'RegExp');
  if (textual && Object.keys(value).length === 0) return JSON.stringify(String(value));
  const map = instance && isMap(value) ? value : undefined;
  if (Symbol.iterator in value && !map) {
    return `[${Array.from(value as Iterable<unknown>, (item) => toJson(item, path) ?? 'null').join(',')}]`;
  }
  const members = (map ? [...map] : Object.entries(value)).flatMap(([key, item]) => {
    if (typeof item === 'function') check(value);
    if (typeof key === 'object' && key !== null) check(key);
    const json = toJson(item, path);
    return json === undefined ? [] : [`${JSON.stringify(String(key))}:${json}`];
  });
  return `{${members.join(',')}}`;
}

/** What its class's `toString` gives. Another realm's default says nothing, and nor does Sequelize's `[object …]`. */
function ownText(value: object): string | undefined {
  if (typeof value.toString !== 'function' || value.toString === Object.prototype.toString) return undefined;
  const text = Symbol.iterator in value && tagOf(value) !== 'String' ? undefined : String(value);
  return text === undefined || /^\[object .*\]$/.test(text) ? undefined : text;
}

/** Whether a cell would show a value as JSON, for want of anything better. */
export function isJsonObject(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || TABLE_CELL in value || scalarOf(value)) return false;
  return ownText(value) === undefined;
}

/** The text of a value that no cell type fits: what its class's `toString` gives, or else JSON. */
export function objectText(value: NonNullable<unknown>): string {
  if (typeof value !== 'object') refuse(describeValue(value));
  try {
    check(value);
    return ownText(value) ?? toJson(value, []) ?? '';
  } catch (error) {
    throw toRowcastError(error, 'INVALID_VALUE', 'An object cannot be written as text');
  }
}
