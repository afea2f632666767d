import { RowcastError, readOptionName, type Warnings } from '../../core/index.js';

/** A file's bytes, wherever they are kept. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer bytes only at the end. The result stays valid, and is not to be changed. */
  read(position: number, length: number): Promise<Buffer>;
}

const CHUNK_BYTES = 64 * 1024;

export async function* chunksOf(source: ByteSource, start = 0, end: number = source.size): AsyncGenerator<Buffer> {
  for (let at = start; at < end; at += CHUNK_BYTES) yield await source.read(at, Math.min(CHUNK_BYTES, end - at));
}

export function bufferSource(bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return { size: buffer.length, read: async (position, length) => buffer.subarray(position, position + length) };
}

/** What a file may ask of the reader. */
export interface DecodeLimits {
  /** The bytes of a file once it is unpacked. Default: 16 GiB. */
  unpackedBytes: number;
  /** The bytes of the table of shared strings, which is held in memory. Default: 512 MiB. */
  stringTableBytes: number;
  /** The bytes of anything else that is read in one piece, such as the styles or a single value. Default: 64 MiB. */
  partBytes: number;
  /** How deep XML elements may nest. Default: 100. */
  xmlDepth: number;
  /** The cells that may be held in memory at once. Default: one for every 300 bytes of Node's heap limit. */
  cells: number;
}

export interface DecodeContext {
  limits: DecodeLimits;
  warnings: Warnings;
  /** The encoding of a text file, or the code page of an XLS file before Excel 97, where the user gave one. */
  encoding?: string;
  password?: string;
}

/** `what` starts the message, and says what there is too much of. */
export function checkLimit(limits: DecodeLimits, limit: keyof DecodeLimits, amount: number, what: string): void {
  if (amount <= limits[limit]) return;
  throw new RowcastError(
    'LIMIT_EXCEEDED',
    `${what}: ${amount}, where the limit is ${limits[limit]}. If you trust the file, raise ${readOptionName(`limits.${limit}`)}.`,
  );
}
