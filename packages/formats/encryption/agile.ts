// The cryptography of agile encryption, [MS-OFFCRYPTO] 2.3.4.10 to 2.3.4.15, with Excel's own choices: AES-256 and SHA-512.
import { createCipheriv, createDecipheriv, hash } from 'node:crypto';

export const KEY_BYTES = 32;
export const HASH_BYTES = 64;
/** Also the size of a salt. */
export const CIPHER_BLOCK_BYTES = 16;
export const SEGMENT_BYTES = 4096;
/** Version 4.4, and the flag fAgile. */
export const INFO_HEADER = Buffer.from('0400040040000000', 'hex');

/** The block keys, which make a key or an initialisation vector of its own for each field. */
const BLOCK_KEYS = {
  encryptedVerifierHashInput: 'fea7d2763b4b9e79',
  encryptedVerifierHashValue: 'd7aa0f6d3061344e',
  encryptedKeyValue: '146e0be7abacd0d6',
  encryptedHmacKey: '5fb2ad010cb9e1f6',
  encryptedHmacValue: 'a0677f02b22c8433',
} as const;

export type Field = keyof typeof BLOCK_KEYS;
type Direction = 'encrypt' | 'decrypt';

export function sha512(...parts: Uint8Array[]): Buffer {
  return hash('sha512', parts.length === 1 ? parts[0] : Buffer.concat(parts), 'buffer');
}

function aes(direction: Direction, key: Buffer, iv: Buffer, data: Uint8Array): Buffer {
  const create = direction === 'encrypt' ? createCipheriv : createDecipheriv;
  const cipher = create('aes-256-cbc', key.subarray(0, KEY_BYTES), iv.subarray(0, CIPHER_BLOCK_BYTES));
  return cipher.setAutoPadding(false).update(data);
}

/** Gives the cipher of the fields that the password guards. The hashing is slow by design, so it calls `breathe` often. */
export async function passwordCipher(
  direction: Direction,
  password: string,
  { salt, spinCount }: { salt: Buffer; spinCount: number },
  breathe: () => Promise<void>,
): Promise<(field: Field, data: Buffer) => Buffer> {
  const round = Buffer.alloc(4 + HASH_BYTES);
  const spun = round.subarray(4);
  spun.set(sha512(salt, Buffer.from(password, 'utf16le')));
  for (let i = 0; i < spinCount; i++) {
    if (i % 500 === 0) await breathe();
    round.writeUInt32LE(i);
    spun.set(sha512(round));
  }
  return (field, data) => aes(direction, sha512(spun, Buffer.from(BLOCK_KEYS[field], 'hex')), salt, data);
}

/** Gives the cipher of what the package's own key guards: a field, or the segment of a number. */
export function packageCipher(
  direction: Direction,
  key: Buffer,
  salt: Buffer,
): (block: Field | number, data: Uint8Array) => Buffer {
  const counter = Buffer.alloc(4);
  return (block, data) => {
    if (typeof block === 'number') counter.writeUInt32LE(block);
    const blockKey = typeof block === 'number' ? counter : Buffer.from(BLOCK_KEYS[block], 'hex');
    return aes(direction, key, sha512(salt, blockKey), data);
  };
}
