import {
  aBoolean,
  aFunction,
  anInteger,
  aString,
  type Checks,
  type Duration,
  invalidOption,
  isRecord,
  millisecondsOf,
  nameFor,
  oneOf,
  RowcastError,
  satisfying,
} from '../core/index.js';
import { type CsvOptions, checkCsvOptions } from '../formats/csv/index.js';
import { checkProperties, type DocumentProperties } from '../sheet/index.js';
import { FORMATS, type Format } from './formats.js';
import type { Progress } from './progress.js';

/** The options that hold for a whole file. */
export interface FileOptions {
  /** Default: what the extension of the path or of `filename` says, else `xlsx`. */
  format?: Format;
  /** Compresses CSV, TSV or XML. Default: whether the name ends in `.gz`. */
  gzip?: boolean;
  csv?: CsvOptions;
  /** The `iconv-lite` encoding of CSV, TSV or XML. Default: UTF-8. */
  encoding?: string;
  /** The deflate level of XLSX, ZIP and gzip, from 0 to 9. Default: 2. */
  compression?: number;
  /** Indents Excel 2003 XML, or the parts of XLSX, for people to read. */
  indent?: boolean;
  properties?: DocumentProperties;
  /** Encrypts XLSX with AES-256, and opens an encrypted `template` or a file to `append` to. Other formats refuse it. */
  password?: string;
  /** The name of an HTTP download. Any text is safe here. */
  filename?: string;
  /** Where the look-ahead keeps rows that outgrow memory. Default: the system's temporary folder. */
  tempDir?: string;
  /** The most bytes to keep in `tempDir` at one time. */
  maxTempBytes?: number;
  /** Cancels the call, and its query on the server. */
  signal?: AbortSignal;
  /** A deadline for the whole call: milliseconds, or a number with a unit, such as `'30s'`, `'10m'` or `'2h'`. */
  timeout?: Duration;
  onProgress?: (progress: Progress) => void;
  /** Fails where a value would be rounded or cut. */
  strict?: boolean;
}

/** The most that Excel's prompt takes. */
const MAX_PASSWORD_LENGTH = 255;

/** Unlike the other checks, it does not show the value. */
function checkPassword(value: unknown, name: string): void {
  if (typeof value === 'string' && value.length > 0 && value.length <= MAX_PASSWORD_LENGTH) return;
  throw new RowcastError('INVALID_OPTION', `${name} must be a string of 1 to ${MAX_PASSWORD_LENGTH} characters.`);
}

export const FILE_OPTION_CHECKS: Checks<FileOptions> = {
  format: oneOf(Object.keys(FORMATS)),
  gzip: aBoolean,
  csv: checkCsvOptions,
  encoding: aString,
  compression: anInteger(0, 9),
  indent: aBoolean,
  properties: checkProperties,
  password: checkPassword,
  filename: aString,
  tempDir: aString,
  maxTempBytes: anInteger(0),
  signal: satisfying(
    'an AbortSignal',
    (value) => isRecord(value) && typeof value.aborted === 'boolean' && typeof value.addEventListener === 'function',
  ),
  timeout: satisfying(
    'a duration of at least 1 ms, such as 500 (milliseconds), 30s, 10m or 2h',
    (value) => millisecondsOf(value) >= 1,
  ),
  onProgress: aFunction,
  strict: aBoolean,
};

/** Checks the file's options among others. Unknown keys are for the caller, who knows the rest. */
export function checkFileOptions(options: FileOptions): void {
  if (!isRecord(options)) invalidOption('The options', 'an object', options);
  for (const [key, check] of Object.entries(FILE_OPTION_CHECKS)) {
    if (options[key] !== undefined) check(options[key], nameFor(options[key], key));
  }
}

export function encodingOf(options: FileOptions, format: Format): string {
  return (format === 'csv' || format === 'tsv' ? options.csv?.encoding : undefined) ?? options.encoding ?? 'utf-8';
}
