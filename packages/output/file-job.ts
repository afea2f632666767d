import { type ByteSink, type Scratch, Warnings } from '../core/index.js';
import { type CsvOptions, createCsvWriter } from '../formats/csv/index.js';
import { type BookModel, type BookWriter, StyleRegistry, type WriterContext } from '../sheet/index.js';
import { BufferedSink } from './buffered-sink.js';
import type { Cancellation } from './cancellation.js';
import type { FileKind } from './formats.js';
import { GzipSink } from './gzip-sink.js';
import type { Job } from './job.js';
import { nextTurn } from './next-turn.js';
import { encodingOf, type FileOptions } from './options.js';
import { type Progress, throttleProgress } from './progress.js';
import { ScratchSpace } from './scratch-space.js';
import type { Target } from './targets/index.js';
import { ZipSink } from './zip-sink.js';
import { createZipWriter } from './zip-writer.js';

const DEFAULT_COMPRESSION = 2;
const TURN_MS = 10;

async function createWriter(format: Job['format'], context: WriterContext, csv: CsvOptions): Promise<BookWriter> {
  switch (format) {
    case 'xlsx':
      return (await import('../formats/xlsx/encode/index.js')).createXlsxWriter(context);
    case 'xml':
      return (await import('../formats/xml/encode/index.js')).createXmlWriter(context);
    case 'xls':
      return (await import('../formats/xls/encode/index.js')).createXlsWriter(context);
    case 'csv':
    case 'tsv':
      return createCsvWriter(context, csv);
  }
}

/** What the format's bytes pass through on their way to the target. */
interface Wrapper extends ByteSink {
  end(): Promise<void>;
  discard?(): Promise<void>;
}

/** A `Job`, with the steps that `runJob` takes after the body. */
export class FileJob implements Job {
  readonly format: Job['format'];
  readonly zip: ZipSink | undefined;
  readonly options: FileOptions;
  readonly csv: CsvOptions;
  readonly signal: AbortSignal;
  readonly fail: Job['fail'];
  readonly warnings: Warnings;
  readonly styles = new StyleRegistry();
  readonly #cancellation: Cancellation;
  readonly #output: BufferedSink;
  #wrapper: Wrapper | undefined;
  readonly #scratches: ScratchSpace;
  readonly #report: ((progress: Progress) => void) | undefined;
  readonly #writers: BookWriter[] = [];
  readonly #cleanUps: (() => Promise<void>)[] = [];
  #rows = 0;
  #lastTurn = performance.now();

  constructor(kind: FileKind, options: FileOptions, target: Target, cancellation: Cancellation) {
    this.format = kind.format === 'zip' ? 'csv' : kind.format;
    this.options = options;
    this.csv = { ...options.csv, encoding: encodingOf(options, this.format) };
    if (kind.format === 'tsv') this.csv.delimiter ??= '\t';
    this.signal = cancellation.signal;
    this.fail = cancellation.fail;
    this.warnings = new Warnings(options.strict);
    this.#cancellation = cancellation;
    this.#output = new BufferedSink(target, target.threshold, cancellation);
    const level = options.compression ?? DEFAULT_COMPRESSION;
    if (kind.format === 'zip') this.zip = new ZipSink(this.#output, level, this.warnings, cancellation);
    this.#wrapper = kind.gzip ? new GzipSink(this.#output, level, cancellation) : this.zip;
    this.#scratches = new ScratchSpace(options, cancellation);
    this.#report = options.onProgress && throttleProgress(options.onProgress, cancellation);
  }

  get sink(): ByteSink {
    return this.#wrapper ?? this.#output;
  }

  /** Comes before the first write. */
  async encrypt(password: string): Promise<void> {
    const { EncryptingSink } = await import('../formats/encryption/index.js');
    this.#wrapper = new EncryptingSink(this.#output, password, this.createScratch(), this.breathe);
  }

  readonly createScratch = (): Scratch => this.#scratches.create();

  hasTempFolder(): Promise<boolean> {
    return this.#scratches.hasFolder();
  }

  writerContext(book: BookModel): WriterContext {
    const { sink, styles, warnings, createScratch, options } = this;
    const { compression = DEFAULT_COMPRESSION, indent = false } = options;
    const encoding = encodingOf(options, this.format);
    return { sink, styles, warnings, createScratch, book, compression, encoding, indent };
  }

  async openWriter(book: BookModel): Promise<BookWriter> {
    const context = this.writerContext(book);
    const writer = this.zip
      ? createZipWriter(this.zip, context, this.csv)
      : await createWriter(this.format, context, this.csv);
    this.#writers.push(writer);
    return writer;
  }

  defer(cleanUp: () => Promise<void>): void {
    this.#cleanUps.push(cleanUp);
  }

  progress(phase: Progress['phase'], sheet: string | undefined, rows: number): void {
    this.#rows = rows;
    if (!this.signal.aborted) this.#report?.({ phase, sheet, rows, bytes: this.#output.size });
  }

  readonly breathe = async (): Promise<void> => {
    if (performance.now() - this.#lastTurn >= TURN_MS) {
      await nextTurn();
      this.#lastTurn = performance.now();
    }
    this.signal.throwIfAborted();
  };

  /** Hands the last bytes to the target, and gives the file's size. */
  async finish(): Promise<number> {
    await this.#wrapper?.end();
    await this.#release();
    this.progress('done', undefined, this.#rows);
    await this.#output.flush();
    return this.#output.size;
  }

  /** Never rejects. */
  async discard(): Promise<void> {
    await Promise.allSettled([this.#wrapper?.discard?.(), ...this.#writers.map((writer) => writer.discard())]);
    await this.#release();
  }

  async #release(): Promise<void> {
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) {
      await Promise.resolve().then(cleanUp).catch(this.#cancellation.fail);
    }
    await this.#scratches.close();
  }
}
