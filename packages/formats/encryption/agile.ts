// The cryptography of agile encryption, [MS-OFFCRYPTO] 2.3.4.10 to 2.3.4.15.
import { createCipheriv, createDecipheriv } from 'node:crypto';
import { type Breathe, digest, spinPassword } from './hashing.js';

export const KEY_BYTES = 32;
export const HASH_BYTES = 64;
/** Also the size of a salt. */
export const CIPHER_BLOCK_BYTES = 16;
export const SEGMENT_BYTES = 4096;
/** Version 4.4, and the flag fAgile. */
export const INFO_HEADER = Buffer.from('0400040040000000', 'hex');

/** A hash and a mode of AES, by their names in Node. */
export interface Method {
  hash: string;
  mode: 'cbc' | 'cfb8';
  keyBytes: number;
}

/** The choices of current Excel, which are also those of the files that we write. */
const EXCEL_METHOD: Method = { hash: 'sha512', mode: 'cbc', keyBytes: KEY_BYTES };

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

/** Cut, or padded with 0x36. */
function sized(bytes: Buffer, length: number): Buffer {
  return Buffer.concat([bytes, Buffer.alloc(length, 0x36)], length);
}

function aes(direction: Direction, { mode, keyBytes }: Method, key: Buffer, iv: Buffer, data: Uint8Array): Buffer {
  const create = direction === 'encrypt' ? createCipheriv : createDecipheriv;
  const cipher = create(`aes-${keyBytes * 8}-${mode}`, sized(key, keyBytes), sized(iv, CIPHER_BLOCK_BYTES));
  return cipher.setAutoPadding(false).update(data);
}

/** Gives the cipher of the fields that the password guards. */
export async function passwordCipher(
  direction: Direction,
  password: string,
  { salt, spinCount }: { salt: Buffer; spinCount: number },
  breathe: Breathe,
  method: Method = EXCEL_METHOD,
): Promise<(field: Field, data: Buffer) => Buffer> {
  const spun = await spinPassword(method.hash, password, salt, spinCount, breathe);
  return (field, data) =>
    aes(direction, method, digest(method.hash, spun, Buffer.from(BLOCK_KEYS[field], 'hex')), salt, data);
}

/** Gives the cipher of what the package's own key guards: a field, or the segment of a number. */
export function packageCipher(
  direction: Direction,
  key: Buffer,
  salt: Buffer,
  method: Method = EXCEL_METHOD,
): (block: Field | number, data: Uint8Array) => Buffer {
  const counter = Buffer.alloc(4);
  return (block, data) => {
    if (typeof block === 'number') counter.writeUInt32LE(block);
    const blockKey = typeof block === 'number' ? counter : Buffer.from(BLOCK_KEYS[block], 'hex');
    return aes(direction, method, key, digest(method.hash, salt, blockKey), data);
  };
}
