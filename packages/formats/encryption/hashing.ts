import { hash } from 'node:crypto';

/** Gives other work a turn, and throws if the job was cancelled. */
export type Breathe = () => Promise<void>;

export function digest(algorithm: string, ...parts: Uint8Array[]): Buffer {
  return hash(algorithm, parts.length === 1 ? parts[0] : Buffer.concat(parts), 'buffer');
}

export function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** Hashes a password over and over. That is slow by design, so it calls `breathe` often. */
export async function spinPassword(
  algorithm: string,
  password: string,
  salt: Buffer,
  spinCount: number,
  breathe: Breathe,
): Promise<Buffer> {
  const round = Buffer.concat([uint32(0), digest(algorithm, salt, Buffer.from(password, 'utf16le'))]);
  const spun = round.subarray(4);
  for (let i = 0; i < spinCount; i++) {
    if (i % 500 === 0) await breathe();
    round.writeUInt32LE(i);
    spun.set(digest(algorithm, round));
  }
  return spun;
}
