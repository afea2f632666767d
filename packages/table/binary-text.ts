import type { ByteBuffer } from '../core/index.js';
import { hexStart } from './read-value.js';

/** Appends a `binary` value as people see it: `0x00FF`. */
export function appendBinaryText(out: ByteBuffer, bytes: Buffer, start: number, end: number): void {
  out.text('0x');
  const target = out.reserve(end - start);
  let at = out.length;
  for (let i = hexStart(bytes, start, end); i < end; i++) {
    target[at++] = bytes[i] >= 97 && bytes[i] <= 102 ? bytes[i] - 32 : bytes[i];
  }
  out.length = at;
}
