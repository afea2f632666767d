import { aBoolean, aString, type Checks } from '../packages/core/index.js';
import { type Converter, checkConverters } from './rows/index.js';

/** The options that say how data is read. */
export interface SourceOptions {
  /** Which columns, in which order. For object rows these may be nested paths; for array rows they name the positions. */
  select?: readonly string[];
  /** How JavaScript values of given classes are written. */
  converters?: readonly Converter[];
  /** Whether a DataFrame's index is the first column. Default: unless it is just 0, 1, 2... */
  index?: boolean;
  /** The index column's name. Default: `index`. */
  indexLabel?: string;
}

export const SOURCE_OPTION_CHECKS: Checks<Omit<SourceOptions, 'select'>> = {
  converters: checkConverters,
  index: aBoolean,
  indexLabel: aString,
};
