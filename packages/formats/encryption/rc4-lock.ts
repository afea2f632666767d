// The two RC4 methods of XLS: [MS-OFFCRYPTO] 2.3.5 (CryptoAPI) and 2.3.6.
import { digest, uint32 } from './hashing.js';
import { readCryptoApiHeader, verifies } from './standard-lock.js';
import { type Lock, otherMethod } from './unlock.js';

/** Decrypts the data of a record, which starts at `position` of the workbook's stream. */
export type RecordCipher = (data: Buffer, position: number) => Buffer;

/** The key changes after this many bytes of the stream: [MS-XLS] 2.2.10. */
const BLOCK_BYTES = 1024;
const IDENTITY = Uint8Array.from({ length: 256 }, (_, i) => i);

/** One block of RC4's key stream. Node has no RC4 unless it is started with OpenSSL's legacy provider. */
function keyStream(key: Buffer): Uint8Array {
  const state = IDENTITY.slice();
  const swap = (i: number, j: number): void => {
    const held = state[i];
    state[i] = state[j];
    state[j] = held;
  };
  for (let i = 0, j = 0; i < 256; i++) {
    j = (j + state[i] + key[i % key.length]) & 255;
    swap(i, j);
  }
  const stream = new Uint8Array(BLOCK_BYTES);
  for (let at = 0, j = 0; at < BLOCK_BYTES; at++) {
    const i = (at + 1) & 255;
    j = (j + state[i]) & 255;
    swap(i, j);
    stream[at] = state[(state[i] + state[j]) & 255];
  }
  return stream;
}

/** The cipher, if the keys of the blocks are the right ones for the verifier. */
function verified(hash: string, verifier: Buffer, keyOf: (block: Buffer) => Buffer): RecordCipher | undefined {
  let block = 0;
  let stream = keyStream(keyOf(uint32(block)));
  const cipher: RecordCipher = (data, position) => {
    const plain = Buffer.allocUnsafe(data.length);
    for (let i = 0; i < data.length; i++) {
      const wanted = Math.floor((position + i) / BLOCK_BYTES);
      if (wanted !== block) [block, stream] = [wanted, keyStream(keyOf(uint32(wanted)))];
      plain[i] = data[i] ^ stream[(position + i) % BLOCK_BYTES];
    }
    return plain;
  };
  return verifies(hash, cipher(verifier, 0)) ? cipher : undefined;
}

/** The lock of Excel 97 and 2000. `header` starts at the version. */
export function rc4Lock(header: Buffer): Lock<RecordCipher> {
  const salt = header.subarray(4, 20);
  return (password) => {
    const salted = Buffer.concat([digest('md5', Buffer.from(password, 'utf16le')).subarray(0, 5), salt]);
    const base = digest('md5', Buffer.alloc(16 * salted.length, salted)).subarray(0, 5);
    return verified('md5', header.subarray(20, 52), (block) => digest('md5', base, block));
  };
}

/** The lock of Excel 2002 and later. */
export function cryptoApiLock(header: Buffer): Lock<RecordCipher> {
  const { keyBytes, salt, verifier } = readCryptoApiHeader(header);
  if (!Number.isInteger(keyBytes) || keyBytes > 16) otherMethod();
  return (password) => {
    const base = digest('sha1', salt, Buffer.from(password, 'utf16le'));
    // A key of 40 bits, and no other, is padded with zeros.
    return verified('sha1', verifier, (block) =>
      Buffer.concat([digest('sha1', base, block).subarray(0, keyBytes)], keyBytes === 5 ? 16 : keyBytes),
    );
  };
}
