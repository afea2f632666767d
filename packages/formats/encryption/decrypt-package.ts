import { type ByteSource, type DecodeContext, damagedFile, truncatedFile } from '../../sheet/index.js';
import { CIPHER_BLOCK_BYTES, SEGMENT_BYTES } from './agile.js';
import { agileLock, type SegmentCipher } from './agile-lock.js';
import type { Breathe } from './hashing.js';
import { standardLock } from './standard-lock.js';
import { otherMethod, unlock } from './unlock.js';

const MAX_INFO_BYTES = 1024 * 1024;
/** The encrypted stream starts with the package's size. */
const SIZE_BYTES = 8;

/** Each segment stands alone, so they are decrypted as they are read, and no plain copy is kept anywhere. */
async function decrypting(encrypted: ByteSource, decrypt: SegmentCipher): Promise<ByteSource> {
  const stored = encrypted.size - SIZE_BYTES;
  const size = stored < 0 ? Infinity : Number((await encrypted.read(0, SIZE_BYTES)).readBigUInt64LE());
  if (size > stored - (stored % CIPHER_BLOCK_BYTES)) throw truncatedFile('its encrypted content ends early');
  return {
    size,
    async read(position, length) {
      const end = Math.min(size, position + length);
      if (end <= position) return Buffer.alloc(0);
      const start = position - (position % SEGMENT_BYTES);
      const bytes = await encrypted.read(SIZE_BYTES + start, Math.ceil((end - start) / SEGMENT_BYTES) * SEGMENT_BYTES);
      const segments: Buffer[] = [];
      for (let at = 0; at < bytes.length; at += SEGMENT_BYTES)
        segments.push(decrypt((start + at) / SEGMENT_BYTES, bytes.subarray(at, at + SEGMENT_BYTES)));
      return Buffer.concat(segments).subarray(position - start, end - start);
    },
  };
}

/** The XLSX package within the streams of an encrypted file. `secret` says that it took the user's password. */
export async function decryptPackage(
  streams: ReadonlyMap<string, () => Promise<ByteSource>>,
  { password, limits }: DecodeContext,
  breathe: Breathe,
): Promise<{ source: ByteSource; secret: boolean }> {
  const info = await (await streams.get('encryptioninfo')?.())?.read(0, MAX_INFO_BYTES);
  const encrypted = await streams.get('encryptedpackage')?.();
  if (!encrypted || !info) return otherMethod();
  if (info.length < 8) throw damagedFile('the header of its encryption is too short');
  const minorVersion = info.readUInt16LE(2);
  if (minorVersion !== 2 && minorVersion !== 4) otherMethod();
  const lock = minorVersion === 4 ? await agileLock(info, encrypted, limits, breathe) : standardLock(info, breathe);
  const { opened, secret } = await unlock(lock, password);
  return { source: await decrypting(encrypted, opened), secret };
}
