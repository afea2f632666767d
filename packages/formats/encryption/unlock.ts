import { inCode, RowcastError } from '../../core/index.js';

/** Excel encrypts with this when it only protects a workbook's structure, and opens such a file without asking. */
const DEFAULT_PASSWORD = 'VelvetSweatshop';

/** Gives what a password opens, or nothing if it is the wrong one. */
export type Lock<Opened> = (password: string) => Promise<Opened | undefined> | Opened | undefined;

/** `secret` says that it took the user's password, and so was not open to everybody. */
export async function unlock<Opened>(
  lock: Lock<Opened>,
  password: string | undefined,
): Promise<{ opened: Opened; secret: boolean }> {
  for (const candidate of new Set([password ?? DEFAULT_PASSWORD, DEFAULT_PASSWORD])) {
    const opened = await lock(candidate);
    if (opened) return { opened, secret: candidate !== DEFAULT_PASSWORD };
  }
  throw new RowcastError(
    'ENCRYPTED_FILE',
    password === undefined
      ? `The file is encrypted. Give its password${inCode('', ' with --in-password-env or --in-password')}.`
      : 'The password is wrong: the file is encrypted with another password. Give the one that opens it.',
  );
}

export function otherMethod(): never {
  throw new RowcastError(
    'ENCRYPTED_FILE',
    'The file is encrypted by a method that rowcast cannot open, such as rights management or a certificate. Open it in Excel, and save a copy with a plain password or none.',
  );
}
