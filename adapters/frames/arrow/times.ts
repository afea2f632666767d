import { DAY_MS, TimeZone } from '../../../packages/core/index.js';
import type { VectorBuilder } from '../../../packages/table/index.js';
import type { Encoder } from '../shared/index.js';
import { UNIT_NAMES } from './arrow-type.js';
import { type Chunk, wordsOf } from './chunk.js';
import { bigIntAt } from './numbers.js';

/** The range of a `Date`. */
const MAX_MS = 8.64e15;
const MILLISECONDS = 1;

/** Takes a time as whole milliseconds, rounded down, and the nanoseconds beyond them. */
type AddTime = (out: VectorBuilder, milliseconds: number, nanoseconds: number) => void;

/** For 64-bit counts of a `TimeUnit`. Long division by words is exact without a `BigInt` for each value. */
function countEncoder(chunk: Chunk, unit: number, add: AddTime): Encoder {
  const words = wordsOf(chunk.values);
  const divisor = [1, 1, 1e3, 1e6][unit];
  const factor = unit === 0 ? 1000 : 1;
  return (row, out) => {
    const high = Math.floor(words[2 * row + 1] / divisor);
    const rest = (words[2 * row + 1] - high * divisor) * 2 ** 32 + (words[2 * row] >>> 0);
    const low = Math.floor(rest / divisor);
    const milliseconds = (high * 2 ** 32 + low) * factor;
    if (Math.abs(milliseconds) <= MAX_MS) add(out, milliseconds, (rest - low * divisor) * (1e6 / divisor));
    else out.text(`${bigIntAt(words, 2 * row, 2)} ${UNIT_NAMES[unit]}`);
  };
}

const addDuration: AddTime = (out, milliseconds, nanoseconds) => {
  if (milliseconds < 0 && nanoseconds > 0) out.time(milliseconds + 1, nanoseconds - 1e6);
  else out.time(milliseconds, nanoseconds);
};

/** A date64 should be whole days, but JavaScript producers have long put clock times there. */
const addDate: AddTime = (out, milliseconds) => {
  if (milliseconds % DAY_MS === 0) return out.date(milliseconds / DAY_MS);
  out.timestamp(milliseconds);
  out.as('timestamp');
};

export function dateEncoder(chunk: Chunk): Encoder {
  if (chunk.type.unit === MILLISECONDS) return countEncoder(chunk, MILLISECONDS, addDate);
  return (row, out) => out.date(chunk.values[row] as number);
}

/** A zone learns its offsets day by day, which is too slow to repeat for each chunk. */
const zones = new Map<string, TimeZone>();

export function timestampEncoder(chunk: Chunk): Encoder {
  const { unit = 0, timezone } = chunk.type;
  if (!timezone) return countEncoder(chunk, unit, (out, clock, nanoseconds) => out.timestamp(clock, nanoseconds));
  const zone = zones.get(timezone) ?? new TimeZone(timezone);
  zones.set(timezone, zone);
  return countEncoder(chunk, unit, (out, epoch, nanoseconds) => out.instant(epoch, nanoseconds, zone.offsetAt(epoch)));
}

/** For times of day and durations. */
export function timeEncoder(chunk: Chunk): Encoder {
  const { unit = 0, bitWidth = 64 } = chunk.type;
  if (bitWidth === 64) return countEncoder(chunk, unit, addDuration);
  return (row, out) => out.time((chunk.values[row] as number) * (unit === 0 ? 1000 : 1));
}

/** The unit is Arrow's `IntervalUnit`. Months have no fixed length, so they stay text, spelled as in ISO 8601. */
export function intervalEncoder(chunk: Chunk): Encoder {
  const words = wordsOf(chunk.values);
  if (chunk.type.unit === 0) return (row, out) => out.text(`P${words[row]}M`);
  if (chunk.type.unit === 1) return (row, out) => out.time(words[2 * row] * DAY_MS + words[2 * row + 1]);
  return (row, out) => {
    const [months, days, nanoseconds] = [words[4 * row], words[4 * row + 1], bigIntAt(words, 4 * row + 2, 2)];
    if (months !== 0) return out.text(`P${months}M${days}DT${Number(nanoseconds) / 1e9}S`);
    const total = BigInt(days * DAY_MS) * 1_000_000n + nanoseconds;
    out.time(Number(total / 1_000_000n), Number(total % 1_000_000n));
  };
}
