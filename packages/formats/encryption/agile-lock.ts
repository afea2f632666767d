import { createHmac } from 'node:crypto';
import { type ByteSource, chunksOf, type DecodeLimits, damagedFile } from '../../sheet/index.js';
import { parseXml, type XmlElement } from '../shared/index.js';
import { type Field, INFO_HEADER, type Method, packageCipher, passwordCipher } from './agile.js';
import { type Breathe, digest } from './hashing.js';
import { type Lock, otherMethod } from './unlock.js';

/** Decrypts the segment of a number. */
export type SegmentCipher = (index: number, data: Buffer) => Buffer;

/** The specification's own bound. */
const MAX_SPIN_COUNT = 10_000_000;
const MODES = new Map<string | undefined, Method['mode']>([
  ['ChainingModeCBC', 'cbc'],
  ['ChainingModeCFB', 'cfb8'],
]);

function methodOf(element: XmlElement): Method {
  const hash = element.get('hashAlgorithm')?.replace('-', '').toLowerCase() ?? '';
  const mode = MODES.get(element.get('cipherChaining'));
  const keyBytes = (element.number('keyBits') ?? 0) / 8;
  const known = element.get('cipherAlgorithm') === 'AES' && /^(?:md5|sha(?:1|256|384|512))$/.test(hash);
  return known && mode && [16, 24, 32].includes(keyBytes) ? { hash, mode, keyBytes } : otherMethod();
}

function bytesOf(element: XmlElement, name: Field | 'saltValue'): Buffer {
  return Buffer.from(element.get(name) ?? '', 'base64');
}

/** A decrypted field is padded to whole blocks of the cipher. */
function startsWith(field: Buffer, hash: Buffer): boolean {
  return field.subarray(0, hash.length).equals(hash);
}

/** The lock of Excel 2010 and later. Opening it also checks the checksum of the whole package. */
export async function agileLock(
  info: Buffer,
  encrypted: ByteSource,
  limits: DecodeLimits,
  breathe: Breathe,
): Promise<Lock<SegmentCipher>> {
  const root = await parseXml(info.toString('utf8', INFO_HEADER.length), limits, 'EncryptionInfo');
  const keyData = root.child('keyData') ?? otherMethod();
  // The others are for certificates.
  const locked =
    root
      .child('keyEncryptors')
      ?.children.flatMap(({ children }) => children)
      .find((key) => key.get('spinCount') !== undefined) ?? otherMethod();
  const [method, keyMethod] = [methodOf(keyData), methodOf(locked)];
  const [salt, spinCount] = [bytesOf(locked, 'saltValue'), locked.number('spinCount') ?? Infinity];
  if (spinCount > MAX_SPIN_COUNT) otherMethod();

  return async (password) => {
    const cipher = await passwordCipher('decrypt', password, { salt, spinCount }, breathe, keyMethod);
    const unlocked = (field: Field): Buffer => cipher(field, bytesOf(locked, field));
    const verifier = digest(keyMethod.hash, unlocked('encryptedVerifierHashInput').subarray(0, salt.length));
    if (!startsWith(unlocked('encryptedVerifierHashValue'), verifier)) return undefined;
    const decrypt = packageCipher('decrypt', unlocked('encryptedKeyValue'), bytesOf(keyData, 'saltValue'), method);
    const integrity = root.child('dataIntegrity');
    if (!integrity) return decrypt;
    const stored = (field: Field): Buffer => decrypt(field, bytesOf(integrity, field));
    const hmac = createHmac(method.hash, stored('encryptedHmacKey').subarray(0, digest(method.hash, salt).length));
    for await (const chunk of chunksOf(encrypted)) hmac.update(chunk);
    if (!startsWith(stored('encryptedHmacValue'), hmac.digest()))
      throw damagedFile('its encrypted content was changed');
    return decrypt;
  };
}
