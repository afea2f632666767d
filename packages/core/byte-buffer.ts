import { releaseBuffer } from './release-buffer.js';

/** Below this many bytes a loop beats the cost of calling into native code. */
const SHORT = 48;
/** From this size on, memory is worth freeing at once. */
const LARGE = 128 * 1024;

/** A reusable, growing run of bytes. Hot loops may `reserve` once, write to `bytes` directly and set `length`. */
export class ByteBuffer {
  bytes: Buffer;
  length = 0;

  constructor(capacity = 1024) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
  }

  /** Makes room for `count` more bytes. This may replace `bytes`, so it returns them. */
  reserve(count: number): Buffer {
    if (this.length + count > this.bytes.length) this.#grow(this.length + count);
    return this.bytes;
  }

  #grow(needed: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(needed, this.bytes.length * 2));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  /** Appends four bytes, the lowest first. */
  int32(value: number): void {
    const bytes = this.reserve(4);
    const at = this.length;
    bytes[at] = value;
    bytes[at + 1] = value >> 8;
    bytes[at + 2] = value >> 16;
    bytes[at + 3] = value >> 24;
    this.length = at + 4;
  }

  copy(source: Uint8Array, start = 0, end: number = source.length): void {
    const bytes = this.reserve(end - start);
    let at = this.length;
    this.length += end - start;
    if (end - start > SHORT) bytes.set(source.subarray(start, end), at);
    else for (let i = start; i < end; i++) bytes[at++] = source[i];
  }

  /** Appends UTF-8. A lone surrogate becomes U+FFFD. */
  text(text: string): void {
    if (text.length > SHORT) {
      const bytes = this.reserve(text.length > 4096 ? Buffer.byteLength(text) : text.length * 3);
      this.length += bytes.write(text, this.length);
      return;
    }
    const bytes = this.reserve(text.length * 3);
    let at = this.length;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit < 0x80) {
        bytes[at++] = unit;
      } else if (unit < 0x800) {
        bytes[at++] = 0xc0 | (unit >> 6);
        bytes[at++] = 0x80 | (unit & 63);
      } else if ((unit & 0xf800) !== 0xd800) {
        bytes[at++] = 0xe0 | (unit >> 12);
        bytes[at++] = 0x80 | ((unit >> 6) & 63);
        bytes[at++] = 0x80 | (unit & 63);
      } else {
        at += bytes.write(text.slice(i), at);
        break;
      }
    }
    this.length = at;
  }

  /** Appends a whole number from 0 to 2^31 - 1, with leading zeros up to `width` digits. */
  digits(value: number, width = 1): void {
    let count = 1;
    for (let limit = 10; count < 10 && value >= limit; limit *= 10) count++;
    if (count < width) count = width;
    const bytes = this.reserve(count);
    let rest = value | 0;
    for (let at = this.length + count - 1; at >= this.length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = 48 + rest - tens * 10;
      rest = tens;
    }
    this.length += count;
  }

  /** Appends what `String(value)` gives: the shortest text that reads back as the same number. */
  number(value: number): void {
    const size = Math.abs(value);
    const whole = size | 0;
    // Whole numbers, and those with a few decimals such as prices, need no string.
    const scaled = Math.round(size * 1e4);
    if (size >= 1e9 || scaled / 1e4 !== size) {
      this.text(String(value));
      return;
    }
    if (value < 0) this.byte(45);
    this.digits(whole);
    if (whole === size) return;
    this.byte(46);
    this.digits(scaled - whole * 1e4, 4);
    while (this.bytes[this.length - 1] === 48) this.length--;
  }

  /** Empties it and frees its memory, so no view of it may be in use. A long export gives the collector little cause to run. */
  release(): void {
    this.length = 0;
    if (this.bytes.length < LARGE) return;
    releaseBuffer(this.bytes);
    this.bytes = Buffer.allocUnsafeSlow(0);
  }

  /** The content, without a copy: it is good until the next write. */
  view(): Buffer {
    return this.bytes.subarray(0, this.length);
  }
}
