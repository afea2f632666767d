import { createHmac, randomBytes } from 'node:crypto';
import { type ByteSink, RowcastError, type Scratch } from '../../core/index.js';
import { CIPHER_BLOCK_BYTES, HASH_BYTES, KEY_BYTES, packageCipher, SEGMENT_BYTES } from './agile.js';
import { writeCompoundFile } from './compound-file.js';
import { dataSpaces } from './data-spaces.js';
import { LongStream } from './directory.js';
import { encryptionInfo } from './encryption-info.js';

/** A version 3 compound file stops at 2 GiB, its allocation table included. */
const MAX_PACKAGE_BYTES = 2_000_000_000;
const COPY_BYTES = 256 * 1024;

/**
 * Encrypts an XLSX package as it is written. The file's header and the checksum both start with the package's size, so
 * the encrypted segments wait in a scratch until `end`.
 */
export class EncryptingSink implements ByteSink {
  readonly #next: ByteSink;
  readonly #password: string;
  readonly #scratch: Scratch;
  readonly #breathe: () => Promise<void>;
  readonly #key = randomBytes(KEY_BYTES);
  readonly #salt = randomBytes(CIPHER_BLOCK_BYTES);
  readonly #encrypt = packageCipher('encrypt', this.#key, this.#salt);
  readonly #segment = Buffer.alloc(SEGMENT_BYTES);
  #size = 0;

  constructor(next: ByteSink, password: string, scratch: Scratch, breathe: () => Promise<void>) {
    this.#next = next;
    this.#password = password;
    this.#scratch = scratch;
    this.#breathe = breathe;
  }

  async write(chunk: Uint8Array): Promise<void> {
    if (this.#size + chunk.length > MAX_PACKAGE_BYTES) {
      const message = `An encrypted XLSX file holds at most ${MAX_PACKAGE_BYTES} bytes. Export less to each file.`;
      throw new RowcastError('LIMIT_EXCEEDED', message);
    }
    for (let at = 0; at < chunk.length; ) {
      const filled = this.#size % SEGMENT_BYTES;
      const part = chunk.subarray(at, at + SEGMENT_BYTES - filled);
      this.#segment.set(part, filled);
      at += part.length;
      this.#size += part.length;
      if (filled + part.length === SEGMENT_BYTES) await this.#store(this.#segment);
    }
  }

  async end(): Promise<void> {
    const rest = this.#size % SEGMENT_BYTES;
    const padded = Math.ceil(rest / CIPHER_BLOCK_BYTES) * CIPHER_BLOCK_BYTES;
    if (rest > 0) await this.#store(this.#segment.fill(0, rest).subarray(0, padded));
    const hmacKey = randomBytes(HASH_BYTES);
    const hmac = createHmac('sha512', hmacKey);
    for await (const chunk of this.#stream()) hmac.update(chunk);
    const keys = { key: this.#key, salt: this.#salt, hmacKey, hmacValue: hmac.digest() };
    const root = {
      '\x06DataSpaces': dataSpaces(),
      EncryptionInfo: await encryptionInfo(keys, this.#password, this.#breathe),
      EncryptedPackage: new LongStream(8 + this.#scratch.size, () => this.#stream()),
    };
    await writeCompoundFile(root, this.#next);
  }

  async #store(segment: Buffer): Promise<void> {
    await this.#scratch.append(this.#encrypt(this.#scratch.size / SEGMENT_BYTES, segment));
    await this.#breathe();
  }

  /** The EncryptedPackage stream: the size before encryption, then the segments. */
  async *#stream(): AsyncGenerator<Buffer> {
    const buffer = Buffer.alloc(COPY_BYTES);
    yield buffer.subarray(0, buffer.writeBigUInt64LE(BigInt(this.#size)));
    for (let at = 0; at < this.#scratch.size; at += COPY_BYTES) {
      const chunk = buffer.subarray(0, this.#scratch.size - at);
      await this.#scratch.read(chunk, at);
      await this.#breathe();
      yield chunk;
    }
  }
}
