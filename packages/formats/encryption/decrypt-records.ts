import { damagedFile } from '../../sheet/index.js';
import { cryptoApiLock, type RecordCipher, rc4Lock } from './rc4-lock.js';
import { type Lock, otherMethod, unlock } from './unlock.js';
import { xorLock } from './xor-lock.js';

/** FilePass, [MS-XLS] 2.4.117. Before Excel 97 it has four bytes, and does not name its method. */
function lockOf(filePass: Buffer): Lock<RecordCipher> {
  if (filePass.length === 4) return xorLock(filePass);
  if (filePass.length < 6) throw damagedFile('the header of its encryption is too short');
  const header = filePass.subarray(2);
  if (filePass.readUInt16LE(0) === 0) return xorLock(header);
  const minorVersion = header.readUInt16LE(2);
  if (minorVersion === 1) return rc4Lock(header);
  return minorVersion === 2 ? cryptoApiLock(header) : otherMethod();
}

/** The cipher of an XLS file's records. `secret` says that it took the user's password. */
export async function decryptRecords(
  filePass: Buffer,
  password: string | undefined,
): Promise<{ cipher: RecordCipher; secret: boolean }> {
  const { opened, secret } = await unlock(lockOf(filePass), password);
  return { cipher: opened, secret };
}
