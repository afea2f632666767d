import { DAY_MS, MAX_SIGNIFICANT_DIGITS } from '../core/index.js';
import { type Column, TYPE_CODES, VALUE_TYPES, type ValueType } from './column.js';
import { NumberParser } from './number-parser.js';
import type { Vector } from './table-source.js';
import { TimeParser } from './time-parser.js';

const numbers = new NumberParser();
const times = new TimeParser();
const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
]);

/** The type code of a column's values, for vectors without `types`. */
export function typeCodeOf(column: Column): number {
  return TYPE_CODES[column.type === 'mixed' ? 'text' : column.type];
}

export function valueTypeAt(vector: Vector, index: number, column: Column): ValueType {
  return VALUE_TYPES[vector.types ? vector.types[index] : typeCodeOf(column)];
}

/** `undefined` when the bytes spell no boolean. */
export function parseBoolean(bytes: Buffer, start: number, end: number): boolean | undefined {
  const first = bytes[start];
  if (end - start === 1) {
    if (first === 116 || first === 49) return true;
    return first === 102 || first === 48 ? false : undefined;
  }
  if (end - start === 4 && bytes.readUInt32BE(start) === 0x74727565) return true;
  if (end - start === 5 && first === 102 && bytes.readUInt32BE(start + 1) === 0x616c7365) return false;
  return end - start > 5 ? undefined : BOOLEANS.get(bytes.toString('latin1', start, end).toLowerCase());
}

/** Where a `binary` value's hexadecimal digits start. */
export function hexStart(bytes: Buffer, start: number, end: number): number {
  return end - start >= 2 && bytes[start] === 92 && bytes[start + 1] === 120 ? start + 2 : start;
}

/**
 * One value as JavaScript holds it without loss, but for fractions of a millisecond: long integers are bigints and
 * long decimals text, and a `date` or `timestamp` is a `Date` whose UTC fields show its clock time. What has no such
 * form is its text.
 */
export function readValue(vector: Vector, index: number, column: Column): unknown {
  const { bytes } = vector;
  const start = vector.starts[index];
  const end = vector.ends[index];
  if (start < 0) return null;
  const type = valueTypeAt(vector, index, column);
  const text = (): string => bytes.toString('utf8', start, end);
  switch (type) {
    case 'integer':
      if (!numbers.parse(bytes, start, end)) return text();
      return Math.abs(numbers.value) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(text())
        ? BigInt(text())
        : numbers.value;
    case 'decimal':
    case 'money': {
      const rounds = type === 'decimal' && column.scale === undefined;
      if (!numbers.parse(bytes, start, end)) return text();
      return (rounds ? numbers.wholeDigits : numbers.significantDigits) > MAX_SIGNIFICANT_DIGITS
        ? text()
        : numbers.value;
    }
    case 'float':
      return numbers.parse(bytes, start, end) ? numbers.value : Number(text());
    case 'boolean':
      return parseBoolean(bytes, start, end) ?? text();
    case 'date':
    case 'timestamp':
    case 'timestamptz':
      if (!times.moment(bytes, start, end)) return text();
      return new Date(times.day * DAY_MS + times.milliseconds - (times.zoned ? times.offsetMs : 0));
    case 'binary':
      return Buffer.from(bytes.toString('latin1', hexStart(bytes, start, end), end), 'hex');
    case 'text':
    case 'time':
    case 'duration':
    case 'error':
      return text();
  }
}
