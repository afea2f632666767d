import { appendIsoTime, ByteBuffer, isDate } from '../../core/index.js';
import type { Instant, Scalar } from './scalar.js';

const MINUTE_MS = 60_000;
const AMOUNT = String.raw`(-?\d+(?:\.\d+)?)`;
const DURATION = new RegExp(
  `^([+-]?)P(?:0Y)?(?:0M)?(?:${AMOUNT}W)?(?:${AMOUNT}D)?(?:T(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`,
);
const UNIT_SECONDS = [604_800n, 86_400n, 3600n, 60n, 1n];

/** The members by which the libraries' values are known and read. Each value has only some. */
interface LibraryValue {
  [Symbol.toStringTag]?: string;
  toString(options?: { calendarName: 'never' }): string;
  valueOf(): number;
  // Temporal
  epochNanoseconds: bigint;
  offsetNanoseconds?: number;
  // Luxon
  isLuxonDateTime?: boolean;
  isLuxonDuration?: boolean;
  zone: { type: string } | null;
  offset: number;
  toISO(): string | null;
  // moment and Day.js
  _isAMomentObject?: boolean;
  _isUTC?: boolean;
  $d?: unknown;
  $offset?: number;
  utcOffset(): number;
  asMilliseconds?: unknown;
  toISOString?(): string;
  // pg's interval
  toPostgres?: unknown;
}

/** Months and years have no fixed length, so a duration with them stays ISO text, which the export reports. */
function duration(iso: string): Scalar {
  const match = DURATION.exec(iso);
  if (!match) return { type: 'duration', text: iso };
  let nanoseconds = 0n;
  for (const [position, unit] of UNIT_SECONDS.entries()) {
    const [whole, fraction = ''] = (match[position + 2] ?? '0').split('.');
    nanoseconds += BigInt(whole + fraction.padEnd(9, '0').slice(0, 9)) * unit;
  }
  const size = nanoseconds < 0n ? -nanoseconds : nanoseconds;
  const out = new ByteBuffer(32);
  if (size > 0n && nanoseconds < 0n !== (match[1] === '-')) out.byte(45);
  appendIsoTime(out, Number(size / 1_000_000n), Number(size % 1_000_000n));
  return { type: 'duration', text: out.view().toString() };
}

function instant(epochMs: number, offsetMinutes: number | undefined): Instant {
  const offsetMs = offsetMinutes ? Math.round(offsetMinutes * 60) * 1000 : undefined;
  return { type: 'instant', epochMs, offsetMs };
}

function temporalScalar(value: LibraryValue): Scalar | undefined {
  switch (value[Symbol.toStringTag]) {
    case 'Temporal.Instant':
    case 'Temporal.ZonedDateTime': {
      const { epochNanoseconds, offsetNanoseconds = 0 } = value;
      const beyond = ((epochNanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
      const epochMs = Number((epochNanoseconds - beyond) / 1_000_000n);
      return { ...instant(epochMs, offsetNanoseconds / 1e6 / MINUTE_MS), nanoseconds: Number(beyond) };
    }
    case 'Temporal.PlainDate':
      return { type: 'date', text: value.toString({ calendarName: 'never' }) };
    case 'Temporal.PlainDateTime':
      return { type: 'timestamp', text: value.toString({ calendarName: 'never' }).replace('T', ' ') };
    case 'Temporal.PlainTime':
      return { type: 'time', text: value.toString() };
    case 'Temporal.PlainYearMonth':
    case 'Temporal.PlainMonthDay':
      return { type: 'text', text: value.toString() };
    case 'Temporal.Duration':
      return duration(value.toString());
    default:
      return undefined;
  }
}

/** A `Date`. That of @date-fns/tz names a zone, and its local fields are that zone's. */
export function dateScalar(date: Date): Instant {
  const zoned = typeof (date as { timeZone?: unknown }).timeZone === 'string';
  return instant(date.getTime(), zoned ? -date.getTimezoneOffset() : undefined);
}

/** The dates, times and durations of Temporal, Luxon, moment and Day.js, and pg's intervals. */
export function libraryScalar(given: object): Scalar | undefined {
  const value = given as LibraryValue;
  if (value.isLuxonDateTime) return instant(value.valueOf(), value.zone?.type === 'system' ? undefined : value.offset);
  if (value._isAMomentObject) return instant(value.valueOf(), value._isUTC ? value.utcOffset() : undefined);
  if (isDate(value.$d)) return instant(value.valueOf(), value.$offset ? value.utcOffset() : undefined);
  if (value.isLuxonDuration) return duration(value.toISO() ?? 'Invalid Duration');
  if ((value.asMilliseconds || value.toPostgres) && typeof value.toISOString === 'function') {
    return duration(value.toISOString());
  }
  return temporalScalar(value);
}
