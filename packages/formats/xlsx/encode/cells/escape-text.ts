import type { ByteBuffer } from '../../../../core/index.js';
import { textElement } from '../markup.js';

const AMPERSAND = 0x26;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const UNDERSCORE = 0x5f;
const SMALL_X = 0x78;
/** U+FFFE and U+FFFF start with these two bytes. */
const LEAD_EF = 0xef;
const TRAIL_BF = 0xbf;

/** Marks the bytes that may need an escape. */
const SUSPECT = new Uint8Array(256).fill(1, 0, 0x20).fill(0, 0x09, 0x0b);
for (const byte of [AMPERSAND, LESS_THAN, GREATER_THAN, UNDERSCORE, LEAD_EF]) SUSPECT[byte] = 1;

/** Appends the `<t>` element of some UTF-8. Text that needs more than entities is rare, and takes the way by a string. */
export function appendTextElement(out: ByteBuffer, bytes: Buffer, start: number, end: number): void {
  const before = out.length;
  if (end > start && (bytes[start] <= 0x20 || bytes[end - 1] <= 0x20)) out.text('<t xml:space="preserve"');
  else out.text('<t');
  const target = out.reserve((end - start) * 5 + 5);
  let at = out.length;
  target[at++] = GREATER_THAN;
  for (let i = start; i < end; i++) {
    const byte = bytes[i];
    if (SUSPECT[byte] === 0) {
      target[at++] = byte;
    } else if (byte === AMPERSAND) {
      target[at++] = AMPERSAND;
      target[at++] = 0x61;
      target[at++] = 0x6d;
      target[at++] = 0x70;
      target[at++] = 0x3b;
    } else if (byte === LESS_THAN || byte === GREATER_THAN) {
      target[at++] = AMPERSAND;
      target[at++] = byte === LESS_THAN ? 0x6c : 0x67;
      target[at++] = 0x74;
      target[at++] = 0x3b;
    } else if (byte === UNDERSCORE ? bytes[i + 1] !== SMALL_X : byte === LEAD_EF && bytes[i + 1] !== TRAIL_BF) {
      target[at++] = byte;
    } else {
      out.length = before;
      out.text(textElement(bytes.toString('utf8', start, end)));
      return;
    }
  }
  out.length = at;
  out.text('</t>');
}
