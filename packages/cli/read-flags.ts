import { type Command, Option } from 'commander';
import type { CsvReadOptions } from '../formats/csv/index.js';
import type { ReadInput, ReadLimits, ReadOptions } from '../read/index.js';
import { given, pairs, passwordFrom, position, repeated, wholeNumber } from './flag-values.js';

export interface ReadFlags {
  sheet?: string[];
  sheetNumber?: number[];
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

export const INPUT_HELP = 'XLSX, XLSM, XLS, Excel 2003 XML or CSV, which may be gzipped, or - for standard input';

/** The flags of every command that reads a spreadsheet. */
export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup('Input:')
    .option('--sheet <name>', 'read only this sheet; repeatable', repeated)
    .addOption(
      new Option('--sheet-number <n>', 'read only the sheet at this position, counted from 1; repeatable')
        .argParser((text, earlier: number[] = []) => [...earlier, position(text)])
        .conflicts('sheet'),
    )
    .option('--limit <rows>', 'read at most this many rows of each sheet', wholeNumber)
    .option(
      '--header <row>',
      'the number of the header row, counted from 1 (default: the first row below any title)',
      position,
    )
    .option('--no-header', 'the input has no header row')
    .option('--in-password-env <name>', 'open an encrypted file with the password in this environment variable')
    .addOption(
      new Option(
        '--in-password <password>',
        'open an encrypted file with this password, which other users can see in the process list',
      ).conflicts('inPasswordEnv'),
    )
    .option('--in-encoding <name>', 'the character encoding of CSV, XML, or an XLS file from before Excel 97')
    .option('--in-delimiter <character>', 'the character between the fields of CSV; \\t is a tab', (text) =>
      text === '\\t' ? '\t' : text,
    )
    .option('--in-quote <character>', 'the quote character of CSV')
    .option('--no-in-quote', 'read quotes as part of the values')
    .option('--in-escape <character>', 'the character that escapes a quote inside a value, such as \\')
    .option('--in-comment <text>', 'skip the lines of CSV that start with this')
    .option('--no-in-comment', 'read every line, also one that looks like a comment')
    .option('--in-null <text>', 'a text that means NULL in CSV, such as NA; repeatable', repeated)
    .option('--in-decimal <character>', 'the decimal mark of CSV')
    .addOption(
      new Option(
        '--date-order <order>',
        'whether a CSV date such as 01/02/2024 starts with the day or the month',
      ).choices(['dmy', 'mdy']),
    )
    .option('--text', 'read every CSV field as text')
    .option(
      '--max <limit=number>',
      'change a safety limit on the input, such as unpackedBytes=20000000000; repeatable',
      pairs,
    );
}

export function readInput(path: string): ReadInput {
  return path === '-' ? process.stdin : path;
}

export function readOptions(flags: ReadFlags): ReadOptions {
  const { header, inDelimiter: delimiter, inDecimal: decimal, dateOrder } = flags;
  return {
    sheets: flags.sheet ?? flags.sheetNumber?.map((number) => number - 1),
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
