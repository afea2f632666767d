import { isUtf8 } from 'node:buffer';
import { RowcastError } from '../../core/index.js';
import { type Column, type Vector, VectorBuilder, valueTypeAt } from '../../table/index.js';
import type { Note } from './note.js';
import { rewritten } from './rewritten.js';

/** Whether a value is UTF-8. Most are ASCII, which is told four bytes at a time and without a call into Node. */
function isValid(bytes: Buffer, words: DataView, start: number, end: number): boolean {
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= words.getInt32(at, true);
  for (; at < end; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0 || isUtf8(bytes.subarray(start, end));
}

/** Values are checked one by one, as a buffer may hold a driver's framing, or a character that two values share. */
function brokenValues({ bytes, starts, ends }: Vector, length: number, { name }: Column): Set<number> | undefined {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = bytes.length;
  let broken: Set<number> | undefined;
  for (let i = 0; i < length; i++) {
    const start = starts[i];
    if (start < 0) continue;
    const end = ends[i];
    if (end < start || end > size) {
      const message = `Column "${name}" has a value from byte ${start} to byte ${end} of ${size}. A vector's starts and ends must lie within its bytes.`;
      throw new RowcastError('INVALID_SOURCE', message, { column: name });
    }
    if (isValid(bytes, words, start, end)) continue;
    broken ??= new Set();
    broken.add(i);
  }
  return broken;
}

/** The vector with U+FFFD in place of all bytes that are not UTF-8, which no reader of our files would accept. */
export function withValidText(vector: Vector, length: number, column: Column, note: Note): Vector {
  const broken = brokenValues(vector, length, column);
  if (!broken) return vector;
  const { bytes, starts, ends } = vector;
  const out = new VectorBuilder(column.type);
  for (let i = 0; i < length; i++) {
    if (starts[i] < 0) {
      out.null();
    } else if (broken.has(i)) {
      out.text(bytes.toString('utf8', starts[i], ends[i]));
      out.as('text');
      note(
        'CHARACTER_REPLACED',
        i,
        () => 'A value held bytes that are not UTF-8, which are replaced by U+FFFD. Select it as binary to keep them.',
      );
    } else {
      out.utf8(bytes, starts[i], ends[i]);
      out.as(valueTypeAt(vector, i, column));
    }
  }
  return rewritten(vector, out);
}
