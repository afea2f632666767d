import { aBoolean, type Check, type Checks, invalidOption, oneOf, satisfying, shape } from '../../../core/index.js';

/** What to tell the reader about a CSV file. It works out whatever is left unsaid. */
export interface CsvReadOptions {
  /** One character. Default: a `sep=` line's, or whichever of tab, semicolon, comma and bar fits the file. */
  delimiter?: string;
  /** The character around values, or `false` if quotes are part of the values. Default: what fits the file. */
  quote?: string | false;
  /** The character before a quote inside a value, such as a backslash. Default: what fits the file. */
  escape?: string;
  /** What comment lines start with, or `false` if there are none. Default: `#`, on a line that cannot be a row. */
  comment?: string | false;
  /** What stands for no value in any column. Default: `NULL`, `NA`, `\N` and the like, in columns that are not text. */
  null?: string | readonly string[];
  /** The decimal mark of numbers. */
  decimal?: '.' | ',';
  /** Whether `01/02/2024` starts with the day or the month. */
  dateOrder?: 'dmy' | 'mdy';
  /** `false` reads every field as text. */
  inferTypes?: boolean;
}

function isMark(value: unknown): boolean {
  return typeof value === 'string' && /^[!-/:-@[-`{-~]$/.test(value);
}

const CHECKS: Checks<CsvReadOptions> = {
  delimiter: satisfying(
    'one character other than a quote or a line break',
    (value) => typeof value === 'string' && /^[^"\r\n\p{Cs}]$/u.test(value),
  ),
  quote: satisfying('one punctuation mark or false', (value) => value === false || isMark(value)),
  escape: satisfying('one punctuation mark', isMark),
  comment: satisfying(
    'false, or text without a line break',
    (value) => value === false || (typeof value === 'string' && /^[^\r\n]+$/.test(value)),
  ),
  null: satisfying('a string or an array of strings', (value) =>
    [value].flat().every((mark) => typeof mark === 'string'),
  ),
  decimal: oneOf(['.', ',']),
  dateOrder: oneOf(['dmy', 'mdy']),
  inferTypes: aBoolean,
};

export const checkCsvReadOptions: Check = (value, name) => {
  shape(CHECKS)(value, name);
  const options = value as CsvReadOptions;
  for (const key of ['quote', 'escape', 'comment'] as const) {
    if (options[key] !== undefined && options[key] === options.delimiter)
      invalidOption(`${name}.${key}`, 'other than the delimiter', options[key]);
  }
};
