import { createHmac } from 'node:crypto';
import { RowcastError } from '../../core/index.js';
import { type ByteSource, type DecodeLimits, damagedFile } from '../../sheet/index.js';
import { parseXml, type XmlElement } from '../shared/index.js';
import { type Field, INFO_HEADER, packageCipher, passwordCipher, SEGMENT_BYTES, sha512 } from './agile.js';

/** The specification's own bound. */
const MAX_SPIN_COUNT = 10_000_000;
const MAX_INFO_BYTES = 1024 * 1024;
const READ_BYTES = 64 * SEGMENT_BYTES;
const KNOWN = { cipherAlgorithm: 'AES', cipherChaining: 'ChainingModeCBC', keyBits: '256', hashAlgorithm: 'SHA512' };

function otherMethod(): never {
  const message =
    'The file is encrypted by another method than the AES-256 with SHA-512 of current Excel. Open it with its password and save a copy without one.';
  throw new RowcastError('ENCRYPTED_FILE', message);
}

function known(element: XmlElement | undefined): XmlElement {
  return element && Object.entries(KNOWN).every(([key, value]) => element.get(key) === value) ? element : otherMethod();
}

function bytesOf(element: XmlElement | undefined, name: Field | 'saltValue', length: number): Buffer {
  const bytes = Buffer.from(element?.get(name) ?? '', 'base64');
  return bytes.length === length ? bytes : otherMethod();
}

/** The XLSX package within the streams of an encrypted file. It ends with an error if the checksum is wrong. */
export async function* decryptPackage(
  streams: ReadonlyMap<string, () => Promise<ByteSource>>,
  password: string,
  limits: DecodeLimits,
  breathe: () => Promise<void>,
): AsyncGenerator<Buffer> {
  const info = await (await streams.get('encryptioninfo')?.())?.read(0, MAX_INFO_BYTES);
  const encrypted = await streams.get('encryptedpackage')?.();
  if (!encrypted || !info?.subarray(0, INFO_HEADER.length).equals(INFO_HEADER)) return otherMethod();
  const root = await parseXml(info.toString('utf8', INFO_HEADER.length), limits, 'EncryptionInfo');
  const keyData = known(root.child('keyData'));
  const locked = known(root.child('keyEncryptors', 'keyEncryptor', 'encryptedKey'));
  const spinCount = locked.number('spinCount') ?? Infinity;
  if (spinCount > MAX_SPIN_COUNT) otherMethod();

  const salt = bytesOf(locked, 'saltValue', 16);
  const unlock = await passwordCipher('decrypt', password, { salt, spinCount }, breathe);
  const unlocked = (field: Field, length: number): Buffer => unlock(field, bytesOf(locked, field, length));
  if (!sha512(unlocked('encryptedVerifierHashInput', 16)).equals(unlocked('encryptedVerifierHashValue', 64))) {
    throw new RowcastError(
      'ENCRYPTED_FILE',
      'The file is encrypted with another password. Give the one that opens it.',
    );
  }
  const decrypt = packageCipher('decrypt', unlocked('encryptedKeyValue', 32), bytesOf(keyData, 'saltValue', 16));
  const integrity = (field: Field): Buffer => decrypt(field, bytesOf(root.child('dataIntegrity'), field, 64));

  const prefix = await encrypted.read(0, 8);
  const hmac = createHmac('sha512', integrity('encryptedHmacKey')).update(prefix);
  const size = prefix.length === 8 ? Number(prefix.readBigUInt64LE()) : 0;
  for (let start = 0; 8 + start < encrypted.size; start += READ_BYTES) {
    const chunk = await encrypted.read(8 + start, READ_BYTES);
    hmac.update(chunk);
    for (let at = 0; at < chunk.length && start + at < size; at += SEGMENT_BYTES) {
      yield decrypt((start + at) / SEGMENT_BYTES, chunk.subarray(at, at + SEGMENT_BYTES)).subarray(
        0,
        size - start - at,
      );
    }
    await breathe();
  }
  if (!hmac.digest().equals(integrity('encryptedHmacValue'))) throw damagedFile('its encrypted content was changed');
}
