import {
  DAY_MS,
  daySerial,
  describeValue,
  ERROR_VALUES,
  type ErrorValue,
  isDate,
  MAX_SIGNIFICANT_DIGITS,
  RowcastError,
  TimeZone,
} from '../../core/index.js';
import { type Instant, NumberParser, type Scalar, scalarOf, TimeParser } from '../../table/index.js';
import type { StoredValue } from './stored.js';

export const CELL_TYPES = ['number', 'text', 'boolean', 'date', 'time', 'error'] as const;

export type CellType = (typeof CELL_TYPES)[number];

/** Excel reads anything smaller as zero. */
const SMALLEST_NUMBER = 2.2250738585072014e-308;
const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

const UTC = new TimeZone('UTC');

const unfit = (text: string): StoredValue => ({ kind: 'unfit', text });

export function storeNumber(value: number): StoredValue {
  const size = Math.abs(value);
  if (size >= SMALLEST_NUMBER && size < Infinity) return value;
  return value === 0 ? 0 : unfit(String(value));
}

/** Nothing, if the text is no number. */
export function storeDigits(text: string): StoredValue | undefined {
  const parser = new NumberParser();
  const bytes = Buffer.from(text);
  if (!parser.parse(bytes, 0, bytes.length)) {
    return /^(?:[+-]?(?:[\d.]*\d(?:e[+-]?\d+)?|Infinity)|NaN)$/.test(text) && !/\..*\./.test(text)
      ? unfit(text)
      : undefined;
  }
  if (parser.significantDigits <= MAX_SIGNIFICANT_DIGITS) return parser.value;
  return { kind: 'digits', text, longWhole: parser.wholeDigits > MAX_SIGNIFICANT_DIGITS };
}

function storeInstant({ epochMs, nanoseconds, offsetMs = 0 }: Instant, zone: TimeZone | undefined): StoredValue {
  if (Number.isNaN(epochMs)) return unfit('Invalid Date');
  const clock = epochMs + (zone ? zone.offsetAt(epochMs) : offsetMs);
  const day = Math.floor(clock / DAY_MS);
  const serial = daySerial(day);
  if (Number.isNaN(serial)) return unfit(new Date(epochMs).toISOString());
  const milliseconds = clock - day * DAY_MS;
  if (nanoseconds) return { kind: 'timestamp', serial, milliseconds, cut: true };
  return { kind: milliseconds === 0 ? 'date' : 'timestamp', serial, milliseconds };
}

function storeIsoDate(text: string, zone = UTC): StoredValue | undefined {
  const parser = new TimeParser();
  const bytes = Buffer.from(text);
  if (!parser.moment(bytes, 0, bytes.length)) return undefined;
  parser.moveTo(zone);
  const serial = daySerial(parser.day);
  if (Number.isNaN(serial)) return unfit(text);
  const kind = text.includes(':') ? 'timestamp' : 'date';
  return { kind, serial, milliseconds: parser.milliseconds, cut: parser.nanoseconds > 0 };
}

function storeTime(milliseconds: number, cut = false): StoredValue {
  return { kind: milliseconds < DAY_MS ? 'time' : 'duration', milliseconds, cut };
}

function storeIsoTime(text: string): StoredValue | undefined {
  const parser = new TimeParser();
  const bytes = Buffer.from(text);
  if (parser.duration(bytes, 0, bytes.length)) {
    return storeTime(parser.day * DAY_MS + parser.milliseconds, parser.nanoseconds > 0);
  }
  return parser.day < 0 ? unfit(text) : undefined;
}

/** `zone` is the workbook's, if it names one. Otherwise an instant shows in its own zone, or in UTC. */
export function storeScalar(scalar: Scalar, zone: TimeZone | undefined): StoredValue {
  switch (scalar.type) {
    case 'instant':
      return storeInstant(scalar, zone);
    case 'binary':
      return `0x${Buffer.from(scalar.bytes).toString('hex').toUpperCase()}`;
    case 'text':
      return scalar.text;
    case 'float':
      return storeNumber(Number(scalar.text));
    case 'integer':
    case 'decimal':
      return storeDigits(scalar.text) ?? unfit(scalar.text);
    case 'date':
    case 'timestamp':
      return storeIsoDate(scalar.text) ?? unfit(scalar.text);
    case 'time':
    case 'duration':
      return storeIsoTime(scalar.text) ?? unfit(scalar.text);
  }
}

interface TypeRule {
  wanted: string;
  store(value: unknown, zone: TimeZone | undefined): StoredValue | undefined;
}

const TYPE_RULES: Readonly<Record<CellType, TypeRule>> = {
  number: {
    wanted: 'a number, or its digits such as "-12.50"',
    store: (value) => (typeof value === 'number' ? storeNumber(value) : storeDigits(String(value))),
  },
  text: {
    wanted: 'text, a number, a boolean or a Date',
    store: (value) =>
      isDate(value) ? (value.toJSON() ?? undefined) : Object(value) === value ? undefined : String(value),
  },
  boolean: { wanted: 'true, false, 1 or 0', store: (value) => BOOLEANS.get(String(value).toLowerCase()) },
  date: {
    wanted: 'a Date, or ISO text such as "2024-03-10" or "2024-03-10T13:30:00Z"',
    store: (value, zone) => storeIsoDate(String(value), zone),
  },
  time: {
    wanted: 'text such as "13:30" or "100:30:15.5", or a number of days',
    store(value) {
      if (typeof value !== 'number') return storeIsoTime(String(value));
      const milliseconds = Math.round(value * DAY_MS);
      return value >= 0 && Number.isSafeInteger(milliseconds) ? storeTime(milliseconds) : unfit(String(value));
    },
  },
  error: {
    wanted: `one of ${ERROR_VALUES.join(' ')}`,
    store: (value) =>
      ERROR_VALUES.includes(value as ErrorValue) ? { kind: 'error', error: value as ErrorValue } : undefined,
  },
};

export function storeTyped(value: unknown, type: CellType, zone?: TimeZone): StoredValue {
  const scalar = typeof value === 'object' && value !== null ? scalarOf(value) : undefined;
  if (scalar?.type === 'instant' && type === 'date') return storeInstant(scalar, zone);
  const stored = TYPE_RULES[type].store(scalar && 'text' in scalar ? scalar.text : value, zone);
  if (stored !== undefined) return stored;
  throw new RowcastError(
    'INVALID_VALUE',
    `${describeValue(value)} is no ${type} value. Give ${TYPE_RULES[type].wanted}.`,
  );
}
