// The XOR obfuscation of Excel 95, which later versions can also write: [MS-OFFCRYPTO] 2.3.7.
import { passwordHash } from '../../sheet/index.js';
import type { RecordCipher } from './rc4-lock.js';
import type { Lock } from './unlock.js';

const MAX_PASSWORD_LENGTH = 15;
const PADDING = Buffer.from('bbffffbaffffb98000be0f00bf0f00', 'hex');

function rotateRight(byte: number, count: number): number {
  return ((byte >> count) | (byte << (8 - count))) & 255;
}

/** The specification's two tables spell out a CRC with the polynomial 0x1021, over seven bits of each character. */
function xorKey(password: Buffer): number {
  let key = 0xffff;
  for (const byte of password) {
    key ^= (byte & 0x7f) << 8;
    for (let bit = 0; bit < 8; bit++) key = ((key << 1) ^ (key & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return key;
}

/** `header` holds the key and the password's hash. */
export function xorLock(header: Buffer): Lock<RecordCipher> {
  return (whole) => {
    const password = whole.slice(0, MAX_PASSWORD_LENGTH);
    const bytes = Buffer.from(password, 'latin1');
    // Writers disagree on the hash of what is not ASCII.
    const hashFits = bytes.some((byte) => byte > 0x7f) || passwordHash(password) === header.readUInt16LE(2);
    if (xorKey(bytes) !== header.readUInt16LE(0) || !hashFits) return undefined;
    const mask = Buffer.concat([bytes, PADDING], 16).map((byte, i) => rotateRight(byte ^ header[i & 1], 1));
    return (data, position) =>
      Buffer.from(data.map((byte, i) => rotateRight(byte ^ mask[(position + data.length + i) % 16], 5)));
  };
}
