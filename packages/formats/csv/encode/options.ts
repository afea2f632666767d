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
}

const CHECKS: Checks<CsvOptions> = {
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
};

export function quoteCharacter({ quote }: CsvOptions): string {
  return quote?.length === 1 ? quote : '"';
}

export const checkCsvOptions: Check = (value, name) => {
  shape(CHECKS)(value, name);
  const options = value as CsvOptions;
  const { delimiter = ',' } = options;
  if (delimiter === quoteCharacter(options)) invalidOption(`${name}.delimiter`, 'other than the quote', delimiter);
};
