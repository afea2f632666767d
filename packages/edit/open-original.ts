import { RowcastError } from '../core/index.js';
import type { XlsxBook } from '../formats/xlsx/index.js';
import type { Job } from '../output/index.js';
import type { OpenFile } from '../read/index.js';
import type { EditOptions } from './options.js';

type Original = NonNullable<EditOptions['template']>;

/** The password of the new file also opens the old one, so that an encrypted file can be appended to again. */
async function openEncrypted(job: Job, input: Original): Promise<OpenFile> {
  const name = typeof input === 'string' ? input : 'The template';
  const { password, tempDir } = job.options;
  if (password === undefined)
    throw new RowcastError('ENCRYPTED_FILE', `${name} is encrypted. Give its password to add to it.`);
  const [{ limitsOf, openFile, openSource }, { openCompoundFile }, { decryptPackage }] = await Promise.all([
    import('../read/index.js'),
    import('../formats/xls/index.js'),
    import('../formats/encryption/index.js'),
  ]);
  const reading = { tempDir, signal: job.signal };
  const limits = limitsOf({});
  const source = await openSource(input, { ...reading, limits, defer: (cleanUp) => job.defer(cleanUp) });
  // An encrypted ZIP file is no compound file, and so has none of the streams.
  const streams = await openCompoundFile(source).catch(() => new Map());
  return openFile(decryptPackage(streams, password, limits, job.breathe), reading);
}

/** Opens the workbook that an export adds to, until the job ends. */
export async function openOriginal(job: Job, input: Original): Promise<XlsxBook> {
  const { openFile } = await import('../read/index.js');
  const reading = { tempDir: job.options.tempDir, signal: job.signal };
  const { file, book, close } = await openFile(input, reading).catch((error: RowcastError) => {
    if (error.code !== 'ENCRYPTED_FILE') throw error;
    return openEncrypted(job, input);
  });
  job.defer(close);
  if (book.format === 'xlsx') return book as XlsxBook;
  const message = `${file ?? 'The template'} is ${book.format.toUpperCase()}, and only an XLSX file can be added to. Convert it first, or use Workbook.open.`;
  throw new RowcastError('UNSUPPORTED', message);
}
