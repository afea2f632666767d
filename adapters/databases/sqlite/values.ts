import { ByteBuffer } from '../../../packages/core/index.js';
import { type Column, TimeParser, type VectorBuilder } from '../../../packages/table/index.js';
import type { SqliteValue } from './driver.js';

/** Adds a value that is not NULL, or gives false if it defies its column. */
export type Adder = (builder: VectorBuilder, value: NonNullable<SqliteValue>) => boolean;

/** Up to here a number has no more than the 15 digits that a double always keeps. */
const EXACT_LIMIT = 1e15;

function addInteger(builder: VectorBuilder, value: SqliteValue): boolean {
  if (typeof value !== 'bigint') return false;
  const number = Number(value);
  if (Number.isSafeInteger(number)) builder.number(number);
  else builder.text(String(value));
  return true;
}

function addText(builder: VectorBuilder, value: SqliteValue): boolean {
  if (typeof value === 'string') builder.text(value);
  return typeof value === 'string';
}

const addNumber: Adder = (builder, value) => {
  if (typeof value !== 'number') return addInteger(builder, value);
  builder.number(value);
  return true;
};

const addBoolean: Adder = (builder, value) => (value === 0n || value === 1n) && addInteger(builder, value);

/** SQLite stores a decimal as a double and never rounds it, so one with more places than declared is a float. */
function decimalAdder(scale: number): Adder {
  const unit = 10 ** scale;
  return (builder, value) => {
    if (typeof value !== 'number') return addInteger(builder, value);
    const fits = Math.round(value * unit) / unit === value && Math.abs(value) * unit < EXACT_LIMIT;
    return fits && addNumber(builder, value);
  };
}

/** Whether there are only digits, colons and points after a date. Then it has no zone, and need not be parsed. */
function endsInClock(text: string): boolean {
  for (let at = 11; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit < 46 || unit > 58) return false;
  }
  return true;
}

/** Takes ISO text, which keeps its time of day even in a DATE column. The export reads numbers, by the whole column. */
function dateAdder(dateOnly: boolean): Adder {
  const text = new ByteBuffer(64);
  const times = new TimeParser();
  return (builder, value) => {
    if (typeof value !== 'string') return false;
    if (value.length <= 10 || (!dateOnly && endsInClock(value))) return addText(builder, value);
    text.length = 0;
    text.text(value);
    const hasTime = text.length > 10 && times.moment(text.bytes, 0, text.length);
    if (hasTime && dateOnly && !times.zoned && times.milliseconds === 0 && times.nanoseconds === 0) {
      builder.date(times.day);
    } else {
      builder.utf8(text.bytes, 0, text.length);
      if (hasTime) builder.as(times.zoned ? 'timestamptz' : 'timestamp');
    }
    return true;
  };
}

/** Chooses how a column's values are added. `VectorBuilder.value` takes those that the result refuses. */
export function adderFor({ type, scale }: Column): Adder {
  switch (type) {
    case 'integer':
      return addInteger;
    case 'decimal':
      return scale === undefined ? addInteger : decimalAdder(scale);
    case 'money':
      return decimalAdder(4);
    case 'float':
      return addNumber;
    case 'boolean':
      return addBoolean;
    case 'date':
    case 'timestamp':
      return dateAdder(type === 'date');
    case 'text':
    case 'time':
      return addText;
    default:
      return () => false;
  }
}
