import { pipeline, Readable } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { loadPackage, messageOf, RowcastError } from '../../../core/index.js';
import {
  type ByteSource,
  checkLimit,
  chunksOf,
  type DecodeLimits,
  damagedFile,
  truncatedFile,
} from '../../../sheet/index.js';

export interface ZipEntry {
  /** With forward slashes, and none at the start. */
  name: string;
  deflated: boolean;
  crc32: number;
  compressedSize: number;
  size: number;
  /** Where its local header is. */
  offset: number;
}

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const END_RECORD_BYTES = 22;
const LOCAL_HEADER_BYTES = 30;

/** Where the archive ends. Web servers and mail gateways append stray bytes, which yauzl refuses and Excel ignores. */
async function archiveSize(source: ByteSource): Promise<number> {
  const start = Math.max(0, source.size - END_RECORD_BYTES - 0xffff);
  const tail = await source.read(start, source.size - start);
  const at = tail.lastIndexOf(END_SIGNATURE);
  if (at < 0 || at + END_RECORD_BYTES > tail.length)
    throw truncatedFile('the directory that ends a ZIP archive is missing');
  return Math.min(source.size, start + at + END_RECORD_BYTES + tail.readUInt16LE(at + 20));
}

async function readDirectory(source: ByteSource): Promise<ZipEntry[]> {
  const { default: yauzl } = await loadPackage('yauzl', () => import('yauzl'));
  class Reader extends yauzl.RandomAccessReader {
    override read(
      target: Buffer,
      at: number,
      length: number,
      position: number,
      done: (error: Error | null, count?: number) => void,
    ): void {
      source.read(position, length).then((bytes) => done(null, bytes.copy(target, at)), done);
    }
  }
  const options = { autoClose: false, decodeStrings: false };
  const zip: ZipFile = await yauzl.fromRandomAccessReaderPromise(new Reader(), await archiveSize(source), options);
  const entries: ZipEntry[] = [];
  for await (const entry of zip.eachEntry()) {
    const name = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
    if (!name.endsWith('/')) entries.push(toZipEntry(name.replace(/^\/+/, ''), entry));
  }
  return entries;
}

function toZipEntry(name: string, entry: Entry): ZipEntry {
  if (entry.isEncrypted()) {
    const message = 'The file is an encrypted ZIP archive, and not a workbook with a password. Unpack it first.';
    throw new RowcastError('ENCRYPTED_FILE', message);
  }
  if (entry.compressionMethod !== 0 && entry.compressionMethod !== 8) {
    throw damagedFile(`${name} is packed with method ${entry.compressionMethod}, and XLSX allows only deflate`);
  }
  return {
    name,
    deflated: entry.compressionMethod === 8,
    crc32: entry.crc32,
    compressedSize: entry.compressedSize,
    size: entry.uncompressedSize,
    offset: entry.relativeOffsetOfLocalHeader,
  };
}

function asDamage(cause: unknown, what: string): RowcastError {
  return cause instanceof RowcastError ? cause : damagedFile(`${what} (${messageOf(cause)})`, { cause });
}

/** A ZIP archive's entries, each of which can be read any number of times. It holds nothing open. */
export class ZipArchive {
  /** In the directory's order, without folders. */
  readonly entries: readonly ZipEntry[];
  readonly #source: ByteSource;

  private constructor(source: ByteSource, entries: readonly ZipEntry[]) {
    this.#source = source;
    this.entries = entries;
  }

  static async open(source: ByteSource, limits: DecodeLimits): Promise<ZipArchive> {
    const entries = await readDirectory(source).catch((cause: unknown) => {
      throw asDamage(cause, 'its ZIP directory cannot be read');
    });
    const size = entries.reduce((sum, entry) => sum + entry.size, 0);
    checkLimit(limits, 'unpackedBytes', size, 'The file unpacks to too many bytes');
    return new ZipArchive(source, entries);
  }

  /** An entry's bytes as they are stored, for copying it without unpacking. */
  async *raw(entry: ZipEntry): AsyncGenerator<Buffer> {
    const header = await this.#source.read(entry.offset, LOCAL_HEADER_BYTES);
    if (header.length < LOCAL_HEADER_BYTES || header.readUInt32LE(0) !== 0x04034b50) {
      throw damagedFile(`${entry.name} is not where the ZIP directory says`);
    }
    const start = entry.offset + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
    if (start + entry.compressedSize > this.#source.size) throw truncatedFile(`${entry.name} runs past the end`);
    yield* chunksOf(this.#source, start, start + entry.compressedSize);
  }

  /** An entry's content. It never runs past its stated size, on which the limits rest, and its checksum is checked at the end. */
  async *read(entry: ZipEntry): AsyncGenerator<Buffer> {
    let size = 0;
    let checksum = 0;
    try {
      for await (const chunk of entry.deflated ? inflate(this.raw(entry)) : this.raw(entry)) {
        size += chunk.length;
        if (size > entry.size) throw damagedFile(`${entry.name} is longer than its stated ${entry.size} bytes`);
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
    } catch (cause) {
      throw asDamage(cause, `${entry.name} cannot be unpacked`);
    }
    if (checksum !== entry.crc32) throw damagedFile(`${entry.name} does not match its checksum`);
  }
}

function inflate(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  // A failure of either stream reaches the reader through the inflater.
  return pipeline(Readable.from(chunks, { highWaterMark: 1 }), createInflateRaw({ chunkSize: 128 * 1024 }), () => {});
}
