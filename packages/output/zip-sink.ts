import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import type { ZipFile } from 'yazl';
import { type ByteSink, loadPackage, type Warnings } from '../core/index.js';
import { NameSet } from '../sheet/index.js';
import { BLOCK_BYTES, BufferedSink } from './buffered-sink.js';
import type { Cancellation } from './cancellation.js';
import { safeFileName } from './files.js';

/** The CSV files of a `.zip`. What is written goes into the file that was started last. */
export class ZipSink implements ByteSink {
  readonly #next: ByteSink;
  readonly #level: number;
  readonly #warnings: Warnings;
  readonly #cancellation: Cancellation;
  /** Blocks of one size, so that the compressed bytes do not depend on how the rows arrived. */
  readonly #input: BufferedSink;
  readonly #names = new NameSet();
  #zip: ZipFile | undefined;
  #file: PassThrough | undefined;
  #pumped: Promise<unknown> | undefined;

  constructor(next: ByteSink, level: number, warnings: Warnings, cancellation: Cancellation) {
    this.#next = next;
    this.#level = level;
    this.#warnings = warnings;
    this.#cancellation = cancellation;
    // yazl holds on to a chunk, and the caller reuses this one.
    const write = (chunk: Uint8Array): Promise<void> =>
      new Promise((resolve) => this.#file?.write(Buffer.from(chunk), () => resolve()));
    this.#input = new BufferedSink({ write }, BLOCK_BYTES, cancellation);
  }

  /** Starts the file of a sheet, and gives its name without `.csv`. */
  async startFile(sheet: string): Promise<string> {
    await this.#endFile();
    const zip = await this.#open();
    const name = this.#names.claim(safeFileName(sheet));
    if (name !== sheet) {
      const message = `${JSON.stringify(sheet)} is already in use or is not a valid file name, so the file is "${name}.csv". Give the sheet another name to choose it.`;
      this.#warnings.add('SHEET_RENAMED', message, { sheet: name });
    }
    this.#file = new PassThrough();
    // A fixed local time without the UTC field gives equal bytes in every time zone.
    const entry = { mtime: new Date(1980, 0, 1, 12), forceDosTimestamp: true, compressionLevel: this.#level };
    zip.addReadStream(this.#file, `${name}.csv`, entry);
    return name;
  }

  write(chunk: Uint8Array): Promise<void> {
    return this.#input.write(chunk);
  }

  async end(): Promise<void> {
    await this.#endFile();
    (await this.#open()).end();
    await this.#pumped;
  }

  /** For after a failure. yazl would leave its output open for ever. */
  async discard(): Promise<void> {
    this.#file?.destroy();
    (this.#zip?.outputStream as Readable | undefined)?.destroy();
    await this.#pumped;
  }

  async #open(): Promise<ZipFile> {
    if (this.#zip) return this.#zip;
    const { ZipFile } = await loadPackage('yazl', () => import('yazl'));
    const zip = new ZipFile();
    zip.on('error', this.#cancellation.fail);
    const pump = async (): Promise<void> => {
      for await (const chunk of zip.outputStream) await this.#next.write(chunk as Buffer);
    };
    this.#pumped = pump().catch(this.#cancellation.fail);
    this.#zip = zip;
    return zip;
  }

  /** Waits until yazl has taken all of it, so that files do not queue up in memory behind a slow destination. */
  async #endFile(): Promise<void> {
    await this.#input.flush();
    if (this.#file) await this.#cancellation.race(once(this.#file.end(), 'end'));
    this.#file = undefined;
  }
}
