import { ByteBuffer } from '../../../packages/core/index.js';
import type { VectorBuilder } from '../../../packages/table/index.js';
import type { Encoder } from '../shared/index.js';
import { type Numbers, wordsOf } from './chunk.js';
import { shortenFloat16, shortenFloat32 } from './floats.js';

/** A 64-bit integer whose high word is within this of zero is exact as a number. */
const SAFE_HIGH = 2 ** 21;

/** A two's complement integer of `count` words. */
export function bigIntAt(words: Int32Array, at: number, count: number): bigint {
  let value = BigInt(words[at + count - 1]);
  for (let word = count - 2; word >= 0; word--) value = (value << 32n) | BigInt(words[at + word] >>> 0);
  return value;
}

export function integerEncoder(values: Numbers, bitWidth: number, signed: boolean): Encoder {
  if (bitWidth < 64) return (row, out) => out.number(values[row] as number);
  const words = wordsOf(values);
  const lowest = signed ? -SAFE_HIGH : 0;
  return (row, out) => {
    const high = words[2 * row + 1];
    if (high >= lowest && high < SAFE_HIGH) out.number(high * 2 ** 32 + (words[2 * row] >>> 0));
    else out.text(String(values[row]));
  };
}

function addFloat(value: number, out: VectorBuilder): void {
  if (Number.isNaN(value)) out.null();
  else out.number(value);
}

/** `precision` is Arrow's: 0 half, 1 single, 2 double. In a frame NaN is a missing value. */
export function floatEncoder(values: ArrayLike<number>, precision: number): Encoder {
  if (precision === 0) return (row, out) => addFloat(shortenFloat16(values[row]), out);
  if (precision === 1) return (row, out) => addFloat(shortenFloat32(values[row]), out);
  return (row, out) => addFloat(values[row], out);
}

function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * 10n ** BigInt(-scale));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

export function decimalEncoder(values: Numbers, bitWidth: number, scale: number): Encoder {
  const words = wordsOf(values);
  const count = bitWidth / 32;
  const power = 10 ** scale;
  const text = new ByteBuffer(32);
  return (row, out) => {
    const at = row * count;
    // Most amounts fit one word, and then the other words only repeat its sign.
    let small = scale > 0 && scale <= 9;
    for (let word = 1; small && word < count; word++) small = words[at + word] === words[at] >> 31;
    if (!small) return out.text(decimalText(bigIntAt(words, at, count), scale));
    const size = Math.abs(words[at]);
    const whole = Math.floor(size / power);
    text.length = 0;
    if (words[at] < 0) text.byte(45);
    text.digits(whole);
    text.byte(46);
    text.digits(size - whole * power, scale);
    out.utf8(text.bytes, 0, text.length);
  };
}
