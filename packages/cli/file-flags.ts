import { createWriteStream, fstatSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { RowcastError } from '../core/index.js';
import type { CsvOptions } from '../formats/csv/index.js';
import { chooseFileKind, type Destination, type FileOptions, FORMATS, isTextFormat } from '../output/index.js';
import { duration, given, passwordFrom, wholeNumber } from './flag-values.js';
import { addReportFlags, type ReportFlags } from './print-report.js';
import { showProgress } from './progress-line.js';
import { stopSignal } from './stop-signal.js';

type PlainFlags = 'format' | 'gzip' | 'encoding' | 'compression' | 'tempDir' | 'maxTempBytes' | 'timeout' | 'strict';

export interface FileFlags
  extends ReportFlags,
    Pick<FileOptions, PlainFlags>,
    Pick<CsvOptions, 'dialect' | 'delimiter' | 'decimal' | 'bom' | 'dateFormat' | 'timestampFormat' | 'null'> {
  newline?: keyof typeof NEWLINES;
  passwordEnv?: string;
}

const NEWLINES = { crlf: '\r\n', lf: '\n' } as const;

/** The flags of every command that writes a file, `--json` and `--quiet` among them. */
export function addFileFlags(command: Command): Command {
  command
    .optionsGroup('File:')
    .addOption(
      new Option('--format <format>', 'the format to write (default: what the extension says, or else xlsx)').choices(
        Object.keys(FORMATS),
      ),
    )
    .option('--gzip', 'compress CSV, TSV or XML; a file name that ends in .gz does so too')
    .option('--compression <level>', 'how hard to compress XLSX, ZIP and gzip, from 0 to 9 (default: 2)', wholeNumber)
    .option('--encoding <name>', 'the character encoding of CSV, TSV or XML output (default: utf-8)')
    .option('--password-env <name>', 'encrypt XLSX with the password in this environment variable')
    .optionsGroup('CSV output:')
    .addOption(
      new Option(
        '--dialect <name>',
        'write CSV for Excel, or plain CSV for databases and programs (default: excel)',
      ).choices(['excel', 'plain']),
    )
    .option('--delimiter <character>', 'the character between fields; \\t is a tab', (text) =>
      text === '\\t' ? '\t' : text,
    )
    .option('--decimal <character>', 'the decimal mark, a point or a comma')
    .addOption(new Option('--newline <kind>', 'the line ending (default: crlf)').choices(Object.keys(NEWLINES)))
    .option('--date-format <pattern>', 'how to write dates, such as dd.MM.yyyy')
    .option('--timestamp-format <pattern>', "how to write timestamps, such as 'dd.MM.yyyy HH:mm'")
    .option('--null <text>', 'the text to write for NULL, such as \\N')
    .option('--bom', 'start the file with a byte-order mark')
    .option('--no-bom', 'write no byte-order mark')
    .optionsGroup('Run:')
    .option('--strict', 'fail instead of warning when data would be lost, such as a rounded number')
    .option('--timeout <time>', 'give up after this long, such as 30s or 10m', duration)
    .option('--temp-dir <folder>', 'the folder for temporary files, which hold rows that do not fit in memory')
    .option('--max-temp-bytes <bytes>', 'fail if the temporary files need more space than this', wholeNumber);
  return addReportFlags(command);
}

/** The options for those flags, with Ctrl-C as the signal and the live progress line. */
export function fileOptions(output: string, flags: FileFlags): FileOptions {
  const { format, gzip, encoding, compression, tempDir, maxTempBytes, timeout, strict } = flags;
  const { dialect, delimiter, decimal, bom, newline, dateFormat, timestampFormat } = flags;
  return {
    ...given({ format, gzip, encoding, compression, tempDir, maxTempBytes, timeout, strict }),
    ...(flags.passwordEnv !== undefined && { password: passwordFrom(flags.passwordEnv, '--password-env') }),
    csv: given({
      dialect,
      delimiter,
      decimal,
      bom,
      dateFormat,
      timestampFormat,
      null: flags.null,
      newline: newline && NEWLINES[newline],
    }),
    signal: stopSignal(),
    // The progress line would erase rows on the same screen.
    onProgress: output === '-' && process.stdout.isTTY ? undefined : showProgress(flags),
  };
}

/** A path, or standard output for `-`. */
export function outputDestination(output: string, options: FileOptions): Destination {
  if (output !== '-') return output;
  // Into a file, process.stdout takes a partial write for a whole one, and so could miss a full disk.
  if (fstatSync(1).isFile()) return createWriteStream('', { fd: 1, autoClose: false });
  if (process.stdout.isTTY) {
    const { format, gzip } = chooseFileKind(options);
    if (gzip || !isTextFormat(format)) {
      const message = `A terminal cannot show ${gzip ? 'gzip' : format} data. Redirect the output, or use --format csv.`;
      throw new RowcastError('INVALID_OPTION', message);
    }
  }
  return process.stdout;
}
