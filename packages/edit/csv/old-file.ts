import { isAscii } from 'node:buffer';
import { open } from 'node:fs/promises';
import { optionName, RowcastError } from '../../core/index.js';
import { type Charset, loadCharset, toUtf8, unicodeEncoding } from '../../formats/shared/index.js';
import { chooseFileKind, type Job } from '../../output/index.js';
import { detectFormat, limitsOf, openSource } from '../../read/index.js';
import { type ByteSource, chunksOf } from '../../sheet/index.js';

/** Enough for a header of thousands of columns, and some rows below it. */
const SAMPLE_BYTES = 1024 * 1024;

/** A text file that is about to get more rows. */
export interface OldFile {
  path: string;
  /** Its bytes, unpacked if it is gzipped. */
  source: ByteSource;
  charset: Charset;
  /** Its first lines. */
  sample: string;
}

const spelling = (encoding: string): string => encoding.toLowerCase().replace(/[^a-z\d]/g, '');

async function checkPacking(job: Job, path: string): Promise<void> {
  const handle = await open(path);
  const { buffer } = await handle.read(Buffer.alloc(2)).finally(() => handle.close());
  const packed = buffer.toString('hex') === '1f8b';
  if (packed === chooseFileKind(job.options, path).gzip) return;
  const message = packed
    ? `${path} is gzipped, and its name does not say so. Add .gz to the name.`
    : `${path} is not gzipped. Take .gz from the name, or leave ${optionName('gzip')} out.`;
  throw new RowcastError('UNSUPPORTED', message);
}

async function kindOfBytes(source: ByteSource): Promise<'ascii' | 'utf-8' | 'other'> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const isValid = (chunk?: Buffer): boolean => {
    try {
      decoder.decode(chunk, { stream: chunk !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  let ascii = true;
  for await (const chunk of chunksOf(source)) {
    ascii &&= isAscii(chunk);
    if (!ascii && !isValid(chunk)) return 'other';
  }
  if (ascii) return 'ascii';
  return isValid() ? 'utf-8' : 'other';
}

/** A code page is never guessed here, since a wrong guess would leave two encodings in one file. */
async function encodingOf(job: Job, path: string, source: ByteSource): Promise<string> {
  const given = job.options.csv?.encoding ?? job.options.encoding;
  const found = unicodeEncoding(await source.read(0, 1024)) ?? (await kindOfBytes(source));
  const fitsBytes = given !== undefined && !/^(?:utf|ucs)/i.test(given);
  if ((found === 'ascii' || found === 'other') && fitsBytes) return given;
  if (found === 'other') {
    const message = `${path} is not UTF-8. Give ${optionName('its encoding')}, such as windows-1252, so that the new rows get the same.`;
    throw new RowcastError('INVALID_OPTION', message);
  }
  const encoding = found === 'ascii' ? 'utf-8' : found;
  if (given === undefined || spelling(encoding).startsWith(spelling(given))) return encoding;
  const message = `${path} is in ${encoding}, so rows in ${given} cannot be added to it. Leave ${optionName('the encoding')} out.`;
  throw new RowcastError('INVALID_OPTION', message);
}

/** Opens the file until the job ends. */
export async function openOldFile(job: Job, path: string): Promise<OldFile> {
  const { signal, options } = job;
  const context = { limits: limitsOf({}), tempDir: options.tempDir, signal, defer: job.defer.bind(job) };
  const source = await openSource(path, context);
  await checkPacking(job, path);
  const format = source.size === 0 ? 'csv' : await detectFormat(await source.read(0, 4096));
  if (format !== 'csv') {
    const message = `${path} is ${format.toUpperCase()} in spite of its name, so CSV rows cannot be added to it. Rename it.`;
    throw new RowcastError('UNSUPPORTED', message);
  }
  const charset = await loadCharset(await encodingOf(job, path, source));
  const head: Buffer[] = [];
  for await (const chunk of toUtf8(chunksOf(source, 0, Math.min(source.size, SAMPLE_BYTES)), () => charset.name))
    head.push(chunk);
  return { path, source, charset, sample: Buffer.concat(head).toString() };
}
