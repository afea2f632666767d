import { crc32 } from 'node:zlib';
import { type ByteSink, RowcastError } from '../../../../core/index.js';
import type { Archive, StoredEntry } from './archive.js';
import { BlockDeflater } from './block-deflater.js';
import {
  centralDirectoryHeader,
  dataDescriptor,
  endOfCentralDirectory,
  localFileHeader,
  MAX_ZIP_BYTES,
  MAX_ZIP_ENTRIES,
  type ZipEntry,
} from './zip-records.js';

function tooLarge(what: string): RowcastError {
  const message = `${what} would reach 4 GiB, which Excel cannot open. Split the data over several files, or write CSV.`;
  return new RowcastError('LIMIT_EXCEEDED', message);
}

/** A ZIP file without Zip64. It writes to the sink only within a call, so a failure always has a caller. */
export class ZipArchive implements Archive {
  readonly #sink: ByteSink;
  readonly #deflater: BlockDeflater;
  readonly #entries: ZipEntry[] = [];
  #size = 0;

  constructor(sink: ByteSink, level: number, blockBytes?: number) {
    this.#sink = sink;
    this.#deflater = new BlockDeflater(level, (deflated, last) => this.#emitBlock(deflated, last), blockBytes);
  }

  get #current(): ZipEntry {
    return this.#entries[this.#entries.length - 1];
  }

  startEntry(name: string): void {
    this.#add({ name, deflated: true, crc32: 0, compressedSize: 0, size: 0 });
  }

  async write(chunk: Uint8Array): Promise<void> {
    const entry = this.#current;
    entry.size += chunk.length;
    if (entry.size > MAX_ZIP_BYTES) throw tooLarge(`Before compression, the part ${entry.name}`);
    // zlib answers 0 for an empty buffer without memory, whatever the checksum so far.
    if (chunk.length > 0) entry.crc32 = crc32(chunk, entry.crc32);
    await this.#deflater.write(chunk);
  }

  async endEntry(): Promise<void> {
    await this.#deflater.end();
    if (this.#current.streamed) await this.#emit(dataDescriptor(this.#current));
  }

  async addStored(entry: StoredEntry, chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void> {
    if (entry.size > MAX_ZIP_BYTES) throw tooLarge(`Before compression, the part ${entry.name}`);
    if (this.#size + entry.compressedSize > MAX_ZIP_BYTES) throw tooLarge('The file');
    this.#add(entry);
    await this.#emit(localFileHeader(this.#current));
    for await (const chunk of chunks) await this.#emit(chunk);
  }

  async finish(): Promise<void> {
    const offset = this.#size;
    for (const entry of this.#entries) await this.#emit(centralDirectoryHeader(entry));
    await this.#emit(endOfCentralDirectory(this.#entries.length, this.#size - offset, offset));
  }

  discard(): Promise<void> {
    return this.#deflater.discard();
  }

  #add(entry: StoredEntry): void {
    if (this.#entries.length === MAX_ZIP_ENTRIES) {
      const message = `An XLSX file holds at most ${MAX_ZIP_ENTRIES} parts. Split its sheets, tables, images and charts over several files.`;
      throw new RowcastError('LIMIT_EXCEEDED', message);
    }
    this.#entries.push({ ...entry, streamed: false, offset: this.#size });
  }

  /** The header waits for the first block: if that is the last too, the header can state the sizes. */
  async #emitBlock(deflated: Buffer, last: boolean): Promise<void> {
    const entry = this.#current;
    const first = entry.compressedSize === 0;
    entry.compressedSize += deflated.length;
    if (first) {
      entry.streamed = !last;
      await this.#emit(localFileHeader(entry));
    }
    await this.#emit(deflated);
  }

  async #emit(bytes: Uint8Array): Promise<void> {
    this.#size += bytes.length;
    if (this.#size > MAX_ZIP_BYTES) throw tooLarge('The file');
    await this.#sink.write(bytes);
  }
}
