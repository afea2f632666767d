import { randomBytes } from 'node:crypto';
import { CIPHER_BLOCK_BYTES, type Field, INFO_HEADER, packageCipher, passwordCipher } from './agile.js';
import { digest } from './hashing.js';

const SPIN_COUNT = 100_000;
const SCHEMAS = 'http://schemas.microsoft.com/office/2006';

/** The secrets of one package. */
export interface PackageKeys {
  key: Buffer;
  salt: Buffer;
  hmacKey: Buffer;
  hmacValue: Buffer;
}

function parameters(salt: Buffer): string {
  return (
    'saltSize="16" blockSize="16" keyBits="256" hashSize="64" cipherAlgorithm="AES" cipherChaining="ChainingModeCBC" ' +
    `hashAlgorithm="SHA512" saltValue="${salt.toString('base64')}"`
  );
}

function attributes(encrypt: (field: Field, data: Buffer) => Buffer, fields: Partial<Record<Field, Buffer>>): string {
  return Object.entries(fields)
    .map(([field, data]) => `${field}="${encrypt(field as Field, data).toString('base64')}"`)
    .join(' ');
}

/** The EncryptionInfo stream. */
export async function encryptionInfo(
  keys: PackageKeys,
  password: string,
  breathe: () => Promise<void>,
): Promise<Buffer> {
  const [salt, verifier] = [randomBytes(CIPHER_BLOCK_BYTES), randomBytes(CIPHER_BLOCK_BYTES)];
  const integrity = attributes(packageCipher('encrypt', keys.key, keys.salt), {
    encryptedHmacKey: keys.hmacKey,
    encryptedHmacValue: keys.hmacValue,
  });
  const lockedKey = attributes(await passwordCipher('encrypt', password, { salt, spinCount: SPIN_COUNT }, breathe), {
    encryptedVerifierHashInput: verifier,
    encryptedVerifierHashValue: digest('sha512', verifier),
    encryptedKeyValue: keys.key,
  });
  const xml =
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n' +
    `<encryption xmlns="${SCHEMAS}/encryption" xmlns:p="${SCHEMAS}/keyEncryptor/password">` +
    `<keyData ${parameters(keys.salt)}/><dataIntegrity ${integrity}/>` +
    `<keyEncryptors><keyEncryptor uri="${SCHEMAS}/keyEncryptor/password">` +
    `<p:encryptedKey spinCount="${SPIN_COUNT}" ${parameters(salt)} ${lockedKey}/>` +
    '</keyEncryptor></keyEncryptors></encryption>';
  return Buffer.concat([INFO_HEADER, Buffer.from(xml)]);
}
