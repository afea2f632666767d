import { inCode, RowcastError } from '../core/index.js';
import type { XlsxBook } from '../formats/xlsx/index.js';
import type { Job } from '../output/index.js';
import type { EditOptions } from './options.js';

/**
 * Opens the workbook that an export adds to, until the job ends. Only the password of the new file opens an encrypted
 * one, so what was secret stays so.
 */
export async function openOriginal(job: Job, input: NonNullable<EditOptions['template']>): Promise<XlsxBook> {
  const { openFile } = await import('../read/index.js');
  const { tempDir, password } = job.options;
  const { file, book, close } = await openFile(input, { tempDir, password, signal: job.signal }, job.warnings);
  job.defer(close);
  if (book.format === 'xlsx') return book as XlsxBook;
  const message = `${file ?? 'The template'} is ${book.format.toUpperCase()}, and only an XLSX file can be added to. Convert it first${inCode(', or use Workbook.open')}.`;
  throw new RowcastError('UNSUPPORTED', message);
}
