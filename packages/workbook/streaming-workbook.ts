import { RowcastError, shape } from '../core/index.js';
import type { Report } from '../export/index.js';
import { type Destination, FILE_OPTION_CHECKS, type FileOptions, type Job } from '../output/index.js';
import { BaseWorkbook, type SheetKey } from './base-workbook.js';
import { SpooledCells } from './cells/index.js';
import { WORKBOOK_OPTION_CHECKS, type WorkbookOptions } from './options.js';
import { BookOutput, OpenJob, RowSpool } from './save/index.js';
import { BookState, type SheetState } from './state/index.js';

const checkOptions = shape({ ...WORKBOOK_OPTION_CHECKS, ...FILE_OPTION_CHECKS });

/**
 * A workbook that takes each sheet's rows from the top down, in constant memory. Writing to a row flushes those above
 * it to a private temporary file, so tables, merges and autofit still work. Sheets can be filled side by side.
 *
 * @example
 * const workbook = Workbook.stream('log.xlsx');
 * const sheet = workbook.addSheet('Log').autofit();
 * for (const row of rows) {
 *   sheet.appendRow(row);
 *   await workbook.flush();
 * }
 * await workbook.save();
 */
export class StreamingWorkbook extends BaseWorkbook {
  readonly #job: OpenJob;
  #output: BookOutput | undefined;
  #rows = 0;

  /** Use `Workbook.stream`. */
  constructor(destination: Destination, options: WorkbookOptions & FileOptions) {
    checkOptions(options, '');
    super(new BookState(options, (sheet) => this.#createCells(sheet)));
    const { state } = this;
    this.#job = new OpenJob(destination, state.cancellable({ ...options, properties: undefined }), (error) => {
      if (error instanceof RowcastError) state.failure ??= error;
    });
  }

  /** Waits until flushed rows have left memory. Await it every row, or every few hundred: that is the backpressure. */
  flush(): Promise<void> {
    return this.#job.idle();
  }

  /**
   * Sends a sheet, and any before it, to the destination now instead of in `save`, which frees their temporary space.
   * They take no more changes, and no sheet can be renamed.
   */
  async endSheet(key: SheetKey): Promise<void> {
    this.state.checkOpen();
    const { sheets } = this.state;
    const ended = sheets.slice(0, sheets.indexOf(this.find(key)) + 1).filter(({ closed }) => !closed);
    for (const sheet of ended) sheet.closed = 'it has been sent to the destination';
    this.#job.enqueue(async (job) => {
      await this.#outputOf(job).write(ended);
      for (const sheet of ended) sheet.release();
    });
    await this.#job.idle();
  }

  /** Completes the file. The report's warnings say what the format could not hold. */
  async save(...unwanted: []): Promise<Report> {
    if (unwanted.length > 0) {
      throw new RowcastError(
        'INVALID_OPTION',
        'A streaming workbook gets its destination and options from Workbook.stream. Call save() without arguments.',
      );
    }
    const { state } = this;
    if (state.failure) await this.#job.idle();
    state.checkOpen();
    state.failure = new RowcastError(
      'INVALID_STATE',
      'A streaming workbook is saved once, and takes no changes after that.',
    );
    state.saves.add(this.#job.report);
    return this.#job.finish((job) => this.#outputOf(job).finish());
  }

  override destroy(): Promise<void> {
    this.state.saves.add(this.#job.report);
    return super.destroy();
  }

  #outputOf(job: Job): BookOutput {
    this.#output ??= new BookOutput(job, this.state);
    return this.#output;
  }

  #createCells(sheet: SheetState): SpooledCells {
    const spool = new RowSpool(this.#job, (job, rows) => {
      this.#rows += rows;
      job.progress('reading', sheet.name, this.#rows);
    });
    return new SpooledCells(spool);
  }
}
