import { DAY_MS, type TimeZone } from '../../../packages/core/index.js';
import type { ValueType, VectorBuilder } from '../../../packages/table/index.js';
import { shortenFloat32 } from '../../frames/arrow/index.js';
import type { DuckdbType, DuckdbValue } from './driver.js';

export type Zone = Pick<TimeZone, 'offsetAt'>;

/** Adds a value that is not NULL. Instants are shown in `zone`, or in UTC. */
export type Adder = (out: VectorBuilder, value: unknown, zone: Zone | undefined) => void;

/** The range of a `Date`. */
const MAX_MS = 8.64e15;
const INFINITE_DAYS = 2 ** 31 - 1;
const NANOS = { seconds: 1_000_000_000n, millis: 1_000_000n, micros: 1000n, nanos: 1n };
const INFINITE_COUNT = 2n ** 63n - 1n;

const addText: Adder = (out, value) => out.text(String(value));
const addNumber: Adder = (out, value) => out.number(value as number);
const addBytes: Adder = (out, value) => out.binary((value as DuckdbValue).bytes);

const addDate: Adder = (out, value) => {
  const { days } = value as DuckdbValue;
  if (Math.abs(days) === INFINITE_DAYS) out.text(days < 0 ? '-infinity' : 'infinity');
  else if (Math.abs(days) * DAY_MS > MAX_MS) out.text(String(value));
  else out.date(days);
};

function timestampAdder(unit: keyof typeof NANOS, zoned = false): Adder {
  return (out, value, zone) => {
    const count = (value as DuckdbValue)[unit];
    if (count >= INFINITE_COUNT || count <= -INFINITE_COUNT) return out.text(count < 0n ? '-infinity' : 'infinity');
    const total = count * NANOS[unit];
    const nanoseconds = ((total % NANOS.millis) + NANOS.millis) % NANOS.millis;
    const milliseconds = Number((total - nanoseconds) / NANOS.millis);
    if (Math.abs(milliseconds) > MAX_MS - 2 * DAY_MS) out.text(String(value));
    else if (zoned) out.instant(milliseconds, Number(nanoseconds), zone?.offsetAt(milliseconds));
    else out.timestamp(milliseconds, Number(nanoseconds));
  };
}

/** Months have no fixed length, so an interval that has some stays text, and the export reports it. */
const addInterval: Adder = (out, value) => {
  const { months, days, micros } = value as DuckdbValue;
  const total = BigInt(days) * BigInt(DAY_MS) * 1000n + micros;
  const milliseconds = Number(total / 1000n);
  if (months !== 0 || Math.abs(milliseconds) > MAX_MS) out.text(String(value));
  else out.time(milliseconds, Number(total % 1000n) * 1000);
};

export interface Scalar {
  type: ValueType;
  add: Adder;
  precision?: number;
  scale?: number;
}

const integer = (precision?: number): Scalar => ({ type: 'integer', add: addText, precision });

/** By `DuckDBTypeId`, which is the C API's `duckdb_type`. */
const SCALARS: Readonly<Record<number, Scalar | undefined>> = {
  1: { type: 'boolean', add: addText },
  2: integer(3),
  3: integer(5),
  4: integer(10),
  5: integer(19),
  6: integer(3),
  7: integer(5),
  8: integer(10),
  9: integer(20),
  10: { type: 'float', add: (out, value) => out.number(shortenFloat32(value as number)) },
  11: { type: 'float', add: addNumber },
  12: { type: 'timestamp', add: timestampAdder('micros') },
  13: { type: 'date', add: addDate },
  14: { type: 'time', add: addText },
  15: { type: 'duration', add: addInterval },
  16: integer(39),
  18: { type: 'binary', add: addBytes },
  19: { type: 'decimal', add: addText },
  20: { type: 'timestamp', add: timestampAdder('seconds'), scale: 0 },
  21: { type: 'timestamp', add: timestampAdder('millis'), scale: 3 },
  22: { type: 'timestamp', add: timestampAdder('nanos') },
  31: { type: 'timestamptz', add: timestampAdder('micros', true) },
  32: integer(39),
  35: integer(),
  39: { type: 'time', add: addText },
  40: { type: 'binary', add: addBytes },
  42: { type: 'timestamptz', add: timestampAdder('nanos', true) },
};
const TEXT: Scalar = { type: 'text', add: addText };

/** Any type that is not listed, such as an enum, a UUID or a time with an offset, is the driver's text. */
export const scalarFor = ({ typeId }: DuckdbType): Scalar => SCALARS[typeId] ?? TEXT;
