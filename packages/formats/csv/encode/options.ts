import {
  aBoolean,
  aString,
  type Check,
  type Checks,
  invalidOption,
  oneOf,
  satisfying,
  shape,
} from '../../../core/index.js';
import { checkDatePattern } from './date-speller.js';

export interface CsvOptions {
  /** `'excel'`, the default, opens safely in a spreadsheet. `'plain'` is RFC 4180 with the database's own text. */
  dialect?: 'excel' | 'plain';
  /** One character. Default: a comma, or a tab for TSV. */
  delimiter?: string;
  /** The decimal mark of numbers. */
  decimal?: '.' | ',';
  /** Default: CRLF. */
  newline?: '\r\n' | '\n' | '\r';
  /** Any that `iconv-lite` knows. Default: UTF-8. */
  encoding?: string;
  /** A byte-order mark. Default: in the Excel dialect, if the encoding has one. */
  bom?: boolean;
  /** `'needed'`, the default, or `'all'` to quote every field but NULL; or one character to quote with instead of `"`. */
  quote?: 'needed' | 'all' | (string & {});
  /** A Unicode pattern for dates, such as `'dd.MM.yyyy'`. Default: ISO. */
  dateFormat?: string;
  /** A Unicode pattern for timestamps, and so for `Date`s, such as `"yyyy-MM-dd'T'HH:mm:ssXXX"`. Default: ISO. */
  timestampFormat?: string;
  /** What stands for NULL, such as `'\\N'`. A value that equals it is quoted. Default: `nullText`, or else nothing. */
  null?: string;
}

export const CSV_CHECKS: Checks<CsvOptions> = {
  dialect: oneOf(['excel', 'plain']),
  delimiter: satisfying(
    'one character other than a line break',
    (value) => typeof value === 'string' && /^[^\r\n\p{Cs}]$/u.test(value),
  ),
  decimal: oneOf(['.', ',']),
  newline: satisfying(
    String.raw`"\r\n", "\n" or "\r"`,
    (value) => value === '\r\n' || value === '\n' || value === '\r',
  ),
  encoding: aString,
  bom: aBoolean,
  quote: satisfying(
    `'needed', 'all' or one punctuation mark`,
    (value) => typeof value === 'string' && /^(?:needed|all|[!-/:-@[-`{-~])$/.test(value),
  ),
  dateFormat: checkDatePattern,
  timestampFormat: checkDatePattern,
  null: aString,
};

export function quoteCharacter({ quote }: CsvOptions): string {
  return quote?.length === 1 ? quote : '"';
}

/** The mark must stand bare, since quotes are what tells a text from it. */
export function checkNullMark(options: CsvOptions, name: string): void {
  const { null: mark, delimiter } = options;
  if (['\r', '\n', quoteCharacter(options), delimiter].some((part) => part && mark?.includes(part))) {
    invalidOption(`${name}.null`, 'text without the delimiter, the quote or a line break', mark);
  }
}

export const checkCsvOptions: Check = (value, name) => {
  shape(CSV_CHECKS)(value, name);
  const options = value as CsvOptions;
  const { delimiter = ',' } = options;
  if (delimiter === quoteCharacter(options)) invalidOption(`${name}.delimiter`, 'other than the quote', delimiter);
  checkNullMark(options, name);
};
