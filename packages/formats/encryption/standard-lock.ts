// Standard encryption, [MS-OFFCRYPTO] 2.3.4.5 to 2.3.4.9, and the header that it shares with RC4 CryptoAPI.
import { createDecipheriv } from 'node:crypto';
import { damagedFile } from '../../sheet/index.js';
import type { SegmentCipher } from './agile-lock.js';
import { type Breathe, digest, spinPassword, uint32 } from './hashing.js';
import { type Lock, otherMethod } from './unlock.js';

const SPIN_COUNT = 50_000;
const AES_IDS = [0x660e, 0x660f, 0x6610];

export interface CryptoApiHeader {
  algorithm: number;
  keyBytes: number;
  salt: Buffer;
  /** 16 random bytes and then their hash, encrypted. */
  verifier: Buffer;
}

/** From the version on: EncryptionHeader (2.3.2) and EncryptionVerifier (2.3.3). */
export function readCryptoApiHeader(info: Buffer): CryptoApiHeader {
  const headerBytes = info.length < 12 ? 0 : info.readUInt32LE(8);
  const rest = info.subarray(12 + headerBytes);
  if (headerBytes < 20 || rest.length < 60) throw damagedFile('the header of its encryption is too short');
  return {
    algorithm: info.readUInt32LE(20),
    keyBytes: (info.readUInt32LE(28) || 40) / 8,
    salt: rest.subarray(4, 20),
    verifier: Buffer.concat([rest.subarray(20, 36), rest.subarray(40, 72)]),
  };
}

/** Whether a decrypted verifier holds its own hash, which it does only under the right password. */
export function verifies(algorithm: string, verifier: Buffer): boolean {
  const hash = digest(algorithm, verifier.subarray(0, 16));
  return verifier.subarray(16, 16 + hash.length).equals(hash);
}

/** The lock of Excel 2007. */
export function standardLock(info: Buffer, breathe: Breathe): Lock<SegmentCipher> {
  const { algorithm, keyBytes, salt, verifier } = readCryptoApiHeader(info);
  if (!AES_IDS.includes(algorithm) || ![16, 24, 32].includes(keyBytes)) otherMethod();
  return async (password) => {
    const hash = digest('sha1', await spinPassword('sha1', password, salt, SPIN_COUNT, breathe), uint32(0));
    const half = (pad: number): Buffer =>
      digest(
        'sha1',
        Buffer.concat([hash], 64).map((byte) => byte ^ pad),
      );
    const key = Buffer.concat([half(0x36), half(0x5c)], keyBytes);
    const decrypt = (data: Buffer): Buffer =>
      createDecipheriv(`aes-${keyBytes * 8}-ecb`, key, null)
        .setAutoPadding(false)
        .update(data);
    return verifies('sha1', decrypt(verifier)) ? (_index, data) => decrypt(data) : undefined;
  };
}
