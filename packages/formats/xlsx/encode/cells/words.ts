import { DAY_MS } from '../../../../core/index.js';

/**
 * Up to eight ASCII characters as the number that has their bytes, so that one `setFloat64` writes them all. ASCII
 * never makes a NaN, whose bits an engine may change. What a word writes beyond its text, the next one overwrites.
 */
export function word(text: string): number {
  const bytes = Buffer.alloc(8);
  bytes.write(text, 'latin1');
  return bytes.readDoubleLE(0);
}

/** The ASCII of each number from 0000 to 9999, as `setUint32` takes it. */
const QUADS = new Int32Array(10_000);
for (let value = 0; value < QUADS.length; value++) {
  const digits =
    (value / 1000) | 0 | ((((value / 100) | 0) % 10) << 8) | ((((value / 10) | 0) % 10) << 16) | ((value % 10) << 24);
  QUADS[value] = digits | 0x30303030;
}

/**
 * Writes a whole number below 100,000,000, and gives its end. It may touch four bytes beyond. Small and large numbers
 * take the same steps, or V8 would compile every caller again when a count first reaches 10,000.
 */
export function putInteger(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0;
  const low = value - high * 10_000;
  const lead = high > 0 ? high : low;
  // Each shift gives -1 while the number is below that power of ten.
  const length = 4 + ((lead - 10) >> 31) + ((lead - 100) >> 31) + ((lead - 1000) >> 31);
  view.setInt32(at, QUADS[lead] >> (32 - 8 * length), true);
  view.setInt32(at + length, QUADS[low], true);
  return at + length + (high > 0 ? 4 : 0);
}

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/** Writes what `String(value)` gives, and gives its end. Numbers with a few decimals, such as prices, need no string. */
export function putNumber(view: DataView, start: number, value: number): number {
  const size = Math.abs(value);
  const scaled = Math.round(size * 1e4);
  if (size >= 1e8 || scaled / 1e4 !== size) return putAscii(view, start, String(value));
  const whole = size | 0;
  view.setUint8(start, MINUS);
  const at = putInteger(view, start + (value < 0 ? 1 : 0), whole);
  const decimals = QUADS[(scaled - whole * 1e4) | 0];
  view.setUint8(at, POINT);
  view.setInt32(at + 1, decimals, true);
  // The last digit is the highest byte, so trailing zeros are leading zero bits.
  const length = 4 - (Math.clz32(decimals & 0x0f0f0f0f) >> 3);
  return at + length + (length > 0 ? 1 : 0);
}

function putAscii(view: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

/**
 * Writes a time of day as a point and nine decimals, and gives their end. A millisecond is 11.6 billionths of a day,
 * so the next billionth above suits both readers that round and readers that cut.
 */
function putDayFraction(view: DataView, at: number, milliseconds: number): number {
  const billionths = (((milliseconds * 625) / 54) | 0) + 1;
  const high = (billionths / 100_000) | 0;
  const low = billionths - high * 100_000;
  const tens = (low / 10) | 0;
  view.setUint8(at, POINT);
  view.setInt32(at + 1, QUADS[high], true);
  view.setInt32(at + 5, QUADS[tens], true);
  view.setUint8(at + 9, ZERO + low - tens * 10);
  return at + 10;
}

const MINUTE_MS = 60_000;

/** Whole minutes get every digit: people type those, and a look-up finds only the very same number. */
export function putDate(view: DataView, at: number, daySerial: number, milliseconds: number): number {
  if (milliseconds !== 0 && milliseconds % MINUTE_MS === 0)
    return putNumber(view, at, daySerial + milliseconds / DAY_MS);
  const end = putInteger(view, at, daySerial);
  return milliseconds === 0 ? end : putDayFraction(view, end, milliseconds);
}
