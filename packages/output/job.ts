import type { ByteSink, RowcastError, Scratch, Warnings } from '../core/index.js';
import type { CsvOptions } from '../formats/csv/index.js';
import type { BookModel, BookWriter, StyleRegistry, WriterContext } from '../sheet/index.js';
import type { Format } from './formats.js';
import type { FileOptions } from './options.js';

/** What the work of writing one file gets from `runJob`. */
export interface Job {
  /** That of the files within, for a `.zip`. */
  readonly format: Exclude<Format, 'zip'>;
  /** Only for a `.zip`. `startFile` points `sink` at a new file, and gives that file's name without `.csv`. */
  readonly zip?: { startFile(sheet: string): Promise<string> };
  readonly options: FileOptions;
  /** With the encoding, and a tab for TSV. */
  readonly csv: CsvOptions;
  /** Fires at the first failure, which is its `reason`. */
  readonly signal: AbortSignal;
  /** Compresses or encrypts if asked. */
  readonly sink: ByteSink;
  readonly warnings: Warnings;
  readonly styles: StyleRegistry;
  /** Fails the job at once, unless it already has. */
  fail(error: RowcastError): void;
  createScratch(): Scratch;
  hasTempFolder(): Promise<boolean>;
  writerContext(book: BookModel): WriterContext;
  /** The format's writer. It is discarded if the job fails. */
  openWriter(book: BookModel): Promise<BookWriter>;
  /** Runs after the body, the last one first, and before the file is put in place. */
  defer(cleanUp: () => Promise<void>): void;
  /** Cheap enough for every batch. The `done` event follows by itself, with the last `rows` given here. */
  progress(phase: 'reading' | 'writing', sheet: string | undefined, rows: number): void;
  /** Throws if the job has failed, and gives the event loop a turn when about 10 ms have passed. */
  breathe(): Promise<void>;
}
