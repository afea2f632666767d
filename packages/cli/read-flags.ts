import { type Command, Option } from 'commander';
import { RowcastError } from '../core/index.js';
import type { CsvReadOptions } from '../formats/csv/index.js';
import type { ReadInput, ReadLimits, ReadOptions } from '../read/index.js';
import { given, pairs, passwordFrom, repeated, wholeNumber } from './flag-values.js';

export interface ReadFlags {
  sheet?: string[];
  sheetNumber?: string[];
  limit?: number;
  /** A row's number, or `false` under `--no-header`. */
  header?: number | boolean;
  inEncoding?: string;
  inPassword?: string;
  inPasswordEnv?: string;
  inDelimiter?: string;
  inQuote?: string | false;
  inEscape?: string;
  inComment?: string | false;
  inNull?: string[];
  inDecimal?: CsvReadOptions['decimal'];
  dateOrder?: CsvReadOptions['dateOrder'];
  text?: boolean;
  max?: [string, string][];
}

export const INPUT_HELP = 'XLSX, XLSM, XLS, Excel 2003 XML or CSV, also gzipped; - for standard input';

/** The flags of every command that reads a spreadsheet. */
export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup('Input:')
    .option('--sheet <name>', 'only this sheet; repeatable', repeated)
    .addOption(new Option('--sheet-number <n>', 'the same by its place, from 1').argParser(repeated).conflicts('sheet'))
    .option('--limit <rows>', 'read at most this many rows of each sheet', wholeNumber)
    .option('--header <row>', "the header's row, from 1 (default: the first below any title)", wholeNumber)
    .option('--no-header', 'there is none')
    .option('--in-password-env <name>', 'open an encrypted file with the password in this environment variable')
    .addOption(
      new Option(
        '--in-password <password>',
        'the same with the password itself, which the process list shows',
      ).conflicts('inPasswordEnv'),
    )
    .option('--in-encoding <name>', 'of CSV, XML or an XLS file before Excel 97')
    .option('--in-delimiter <character>', 'between the fields of CSV', (text) => (text === '\\t' ? '\t' : text))
    .option('--in-quote <character>', 'around the values of CSV')
    .option('--no-in-quote', 'quotes are part of the values')
    .option('--in-escape <character>', 'before a quote inside a value, such as \\')
    .option('--in-comment <text>', 'pass over the lines of CSV that start with this')
    .option('--no-in-comment', 'no line is a comment')
    .option('--in-null <text>', 'what stands for no value in CSV; repeatable', repeated)
    .option('--in-decimal <character>', 'the decimal mark of CSV')
    .addOption(new Option('--date-order <order>', 'how CSV spells 01/02/2024').choices(['dmy', 'mdy']))
    .option('--text', 'read every CSV field as text')
    .option('--max <limit=number>', 'change a limit, such as unpackedBytes; repeatable', pairs);
}

export function readInput(path: string): ReadInput {
  return path === '-' ? process.stdin : path;
}

export function readOptions(flags: ReadFlags): ReadOptions {
  const { header, inDelimiter: delimiter, inDecimal: decimal, dateOrder } = flags;
  return {
    sheets: flags.sheet ?? flags.sheetNumber?.map((number) => Number(number) - 1),
    limit: flags.limit,
    header: typeof header === 'number' ? header - 1 : header,
    encoding: flags.inEncoding,
    password:
      flags.inPasswordEnv === undefined ? flags.inPassword : passwordFrom(flags.inPasswordEnv, '--in-password-env'),
    csv: given({
      delimiter,
      quote: flags.inQuote,
      escape: flags.inEscape,
      comment: flags.inComment,
      null: flags.inNull,
      decimal,
      dateOrder,
      inferTypes: flags.text ? false : undefined,
    }),
    limits: Object.fromEntries(flags.max?.map(([name, value]) => [name, Number(value)]) ?? []) as ReadLimits,
  };
}

const FLAG_NAMES: readonly (readonly [RegExp, string])[] = [
  [/set csv\.(quote|comment) to false/g, 'use --no-in-$1'],
  [/set csv\.inferTypes to false/g, 'use --text'],
  [/set the header option to false/g, 'use --no-header'],
  [/the header option/g, '--header'],
  [/csv\.(quote|escape|comment|null)\b/g, '--in-$1'],
  [/csv\.dateOrder/g, '--date-order'],
  [/csv\.decimal/g, '--in-decimal'],
  [/csv\.delimiter/g, '--in-delimiter'],
  [/csv\.inferTypes/g, '--text'],
  [/Give its password\./g, 'Give its password with --in-password-env or --in-password.'],
  [/Give a password for the new file too/g, 'Encrypt it with --password-env'],
  [/the encoding option/g, '--in-encoding'],
  [/limits\.(\w+)\.$/g, 'it with --max $1=NUMBER.'],
  [
    /Choose one, join them, or split them into a file each/g,
    'Choose one with --sheet, use --join, or put {sheet} in the name of the output',
  ],
];

/** The library's remedies name its options. These are the flags for them. */
export function nameFlags<T extends { message: string }>(subject: T): T {
  subject.message = FLAG_NAMES.reduce((message, [option, flag]) => message.replace(option, flag), subject.message);
  return subject;
}

export function rethrowWithFlags(error: unknown): never {
  throw error instanceof RowcastError && error.code !== 'INVALID_OPTION' ? nameFlags(error) : error;
}
