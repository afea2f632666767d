import { type Command, Option } from 'commander';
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
