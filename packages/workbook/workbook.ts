import { Writable } from 'node:stream';
import { aFunction, anything, oneOf, RowcastError, shape } from '../core/index.js';
import { allowingMacros, wantsMacros } from '../edit/index.js';
import type { Report } from '../export/index.js';
import { type Destination, FILE_OPTION_CHECKS, type FileOptions, runJob } from '../output/index.js';
import type { ReadInput, ReadOptions } from '../read/index.js';
import { BaseWorkbook } from './base-workbook.js';
import { MemoryCells } from './cells/index.js';
import type { Origin } from './open/index.js';
import { WORKBOOK_OPTION_CHECKS, type WorkbookOptions } from './options.js';
import { BookOutput } from './save/index.js';
import { BookState } from './state/index.js';
import { StreamingWorkbook } from './streaming-workbook.js';

export interface BufferOptions extends FileOptions {
  /** Gets the report that `save` would give, with its warnings. */
  onReport?: (report: Report) => void;
}

export interface TextOptions extends Omit<BufferOptions, 'format' | 'gzip' | 'encoding'> {
  format: 'csv' | 'tsv' | 'xml';
}

/** How a file is read, and how the workbook takes values. */
export interface OpenOptions
  extends WorkbookOptions,
    Pick<ReadOptions, 'encoding' | 'password' | 'csv' | 'limits' | 'tempDir' | 'signal'> {}

const checkOpenOptions = shape({
  ...WORKBOOK_OPTION_CHECKS,
  encoding: anything,
  password: anything,
  csv: anything,
  limits: anything,
  tempDir: anything,
  signal: anything,
});
const checkWorkbookOptions = shape(WORKBOOK_OPTION_CHECKS);
const checkFileOptions = shape(FILE_OPTION_CHECKS);
const { gzip: _gzip, encoding: _encoding, ...TEXT_CHECKS } = FILE_OPTION_CHECKS;
const checkBufferOptions = shape({ ...FILE_OPTION_CHECKS, onReport: aFunction });
const checkTextOptions = shape({ ...TEXT_CHECKS, format: oneOf(['csv', 'tsv', 'xml']), onReport: aFunction }, [
  'format',
]);

/** A `Buffer` that a web `Response` or `Blob` takes, although those refuse one whose memory may be shared. */
// biome-ignore lint/suspicious/noExplicitAny: with `ArrayBuffer`, a variable that holds the result could take no other `Buffer`.
type FileBytes = Buffer & { readonly buffer: any };

/**
 * A workbook in memory. It takes cells in any order, and can be saved more than once, in any format.
 *
 * @example
 * const workbook = new Workbook();
 * workbook.addSheet('Costs').writeColumn('A1', [10, 20, formula('SUM(A1:A2)')]);
 * await workbook.save('costs.xlsx');
 */
export class Workbook extends BaseWorkbook {
  #origin: Origin | undefined;

  constructor(options: WorkbookOptions = {}) {
    checkWorkbookOptions(options, '');
    super(new BookState(options, () => new MemoryCells()));
  }

  /**
   * Loads an XLSX, XLS, XML or CSV file. When an XLSX file is saved as XLSX again, all that was not changed is copied.
   *
   * @example
   * const workbook = await Workbook.open('budget.xlsx');
   * workbook.sheet('Plan').write('B2', 1200);
   * await workbook.save('budget.xlsx');
   */
  static async open(input: ReadInput, options: OpenOptions = {}): Promise<Workbook> {
    checkOpenOptions(options, '');
    const { encoding, password, csv, limits, tempDir, signal, ...own } = options;
    const workbook = new Workbook(own);
    const { loadBook } = await import('./open/index.js');
    workbook.#origin = await loadBook(workbook.state, input, { encoding, password, csv, limits, tempDir, signal });
    return workbook;
  }

  override destroy(): Promise<void> {
    this.#origin = undefined;
    return super.destroy();
  }

  /** A workbook that takes each sheet's rows from the top down, in constant memory. */
  static stream(destination: Destination, options: WorkbookOptions & FileOptions = {}): StreamingWorkbook {
    return new StreamingWorkbook(destination, options);
  }

  /** Writes to a path, a stream or an HTTP response. The report's warnings say what the format could not hold. */
  async save(destination: Destination, options: FileOptions = {}): Promise<Report> {
    const { state } = this;
    const origin = this.#origin;
    const given = state.cancellable(options);
    const saving = runJob(destination, origin ? allowingMacros(destination, given) : given, async (job) => {
      checkFileOptions(options, '');
      if (!origin) return new BookOutput(job, state).finish();
      const { saveOpened } = await import('./open/index.js');
      return saveOpened(job, state, origin, wantsMacros(destination, options));
    });
    state.saves.add(saving);
    return saving.finally(() => state.saves.delete(saving));
  }

  /**
   * The file's bytes. `format` is `xlsx` by default.
   *
   * @example
   * const response = new Response(await workbook.toBuffer());
   */
  async toBuffer(options: BufferOptions = {}): Promise<FileBytes> {
    checkBufferOptions(options, '');
    const { onReport, ...fileOptions } = options;
    const chunks: Buffer[] = [];
    const collector = new Writable({
      write(chunk: Buffer, _encoding, done): void {
        chunks.push(chunk);
        done();
      },
    });
    const report = await this.save(collector, fileOptions);
    onReport?.(report);
    return Buffer.concat(chunks);
  }

  /** The file as a string, for the text formats. It has no byte-order mark, unless `csv.bom` asks for one. */
  async toText(options: TextOptions): Promise<string> {
    checkTextOptions(options, '');
    if (options.csv?.encoding !== undefined) {
      throw new RowcastError(
        'INVALID_OPTION',
        'toText returns a string, to which an encoding cannot apply. Leave csv.encoding out, or use toBuffer.',
      );
    }
    const csv = options.format === 'xml' ? options.csv : { ...options.csv, bom: options.csv?.bom ?? false };
    return (await this.toBuffer({ ...options, csv })).toString();
  }
}
