import { isUtf8 } from 'node:buffer';
import { ByteBuffer } from '../../../packages/core/index.js';
import type { Column, Vector } from '../../../packages/table/index.js';

/** Up to this length, a loop is quicker than a view and a call into Node. */
const SHORT = 96;
/** A high and a low surrogate, each encoded as if it were a character, in bytes read as Latin-1. */
const SURROGATES = /\xed[\xa0-\xaf][\x80-\xbf]\xed[\xb0-\xbf][\x80-\xbf]|\xed[\xa0-\xbf][\x80-\xbf]/g;

function isValid(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  // ASCII, and the characters of two bytes that most alphabets have.
  while (end - start <= SHORT && at < end) {
    const byte = bytes[at];
    if (byte < 0x80) at++;
    else if (byte >= 0xc2 && byte < 0xe0 && at + 1 < end && bytes[at + 1] >> 6 === 2) at += 2;
    else break;
  }
  return at === end || isUtf8(new Uint8Array(bytes.buffer, bytes.byteOffset + at, end - at));
}

/** Appends a value as valid UTF-8, and tells whether something had to become U+FFFD. */
function mend(out: ByteBuffer, value: Buffer): boolean {
  let lossy = false;
  const joined = value.toString('latin1').replace(SURROGATES, (run) => {
    const unit = (at: number): number => 0xd000 | ((run.charCodeAt(at + 1) & 63) << 6) | (run.charCodeAt(at + 2) & 63);
    lossy ||= run.length === 3;
    return Buffer.from(run.length === 3 ? '\ufffd' : String.fromCharCode(unit(0), unit(3))).toString('latin1');
  });
  const bytes = Buffer.from(joined, 'latin1');
  out.text(bytes.toString('utf8'));
  return lossy || !isUtf8(bytes);
}

function repair(vector: Vector): void {
  const { bytes, starts, ends } = vector;
  let row = 0;
  while (row < starts.length && (starts[row] < 0 || isValid(bytes, starts[row], ends[row]))) row++;
  if (row === starts.length) return;
  const out = new ByteBuffer();
  const repaired: number[] = [];
  for (row = 0; row < starts.length; row++) {
    if (starts[row] < 0) continue;
    const value = bytes.subarray(starts[row], ends[row]);
    starts[row] = out.length;
    if (isUtf8(value)) out.copy(value);
    else if (mend(out, value)) repaired.push(row);
    ends[row] = out.length;
  }
  Object.assign(vector, { bytes: out.view(), repaired });
}

/**
 * Makes all text valid UTF-8, without which no reader accepts our files. Surrogate pairs are joined, since that is how
 * `mysql2` stores an emoji over a `utf8` (three-byte) connection. Whatever else is broken is replaced.
 */
export function repairText(vectors: Vector[], columns: readonly Column[]): Vector[] {
  for (const [index, vector] of vectors.entries()) if (columns[index].type === 'text') repair(vector);
  return vectors;
}
