import { aBoolean, type Check, type Checks, oneOf, satisfying, shape } from '../../../core/index.js';

/** What to tell the reader about a CSV file. It works out whatever is left unsaid. */
export interface CsvReadOptions {
  /** One character. Default: a `sep=` line's, or whichever of tab, semicolon, comma and bar fits the file. */
  delimiter?: string;
  /** The decimal mark of numbers. */
  decimal?: '.' | ',';
  /** Whether `01/02/2024` starts with the day or the month. */
  dateOrder?: 'dmy' | 'mdy';
  /** `false` reads every field as text. */
  inferTypes?: boolean;
}

const CHECKS: Checks<CsvReadOptions> = {
  delimiter: satisfying(
    'one character other than a quote or a line break',
    (value) => typeof value === 'string' && /^[^"\r\n\p{Cs}]$/u.test(value),
  ),
  decimal: oneOf(['.', ',']),
  dateOrder: oneOf(['dmy', 'mdy']),
  inferTypes: aBoolean,
};

export const checkCsvReadOptions: Check = shape(CHECKS);
