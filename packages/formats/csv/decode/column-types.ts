import { describeValue, RowcastError, readOptionName, type Warnings } from '../../../core/index.js';
import { columnLetters } from '../../../sheet/index.js';
import type { ColumnProfile, Example, Way } from './column-profile.js';
import type { CsvReadOptions } from './options.js';

interface TypeContext {
  sheet: string;
  /** Empty for a file of one column. */
  delimiter: string;
  options: CsvReadOptions;
  warnings: Warnings;
}

interface Column extends TypeContext {
  profile: ColumnProfile;
  column: string;
}

const READ_AS: Partial<Record<Way, string>> = {
  '.': 'a point as the decimal mark',
  ',': 'a comma as the decimal mark',
  dmy: 'the day first',
  mdy: 'the month first',
};
/** So many values with the same number of places are no lists. */
const MIN_EVEN_DECIMALS = 10;

/** `rest` follows the value and its address. */
function warn(
  { warnings, sheet, column }: Column,
  code: 'VALUE_AS_TEXT' | 'VALUE_GUESSED',
  { row, text }: Example,
  rest: string,
): void {
  warnings.add(code, `${describeValue(text)} in ${column}${row + 1} ${rest}`, { sheet, column, row });
}

/** `8,10` may be a list. In a file that commas divide, it is a number only if something in its column says so. */
function allowsDecimalComma(context: Column): boolean {
  const { profile, delimiter } = context;
  const { pair, commas, pairPlaces } = profile;
  if (!pair || commas || (pairPlaces.size === 1 && profile.count >= MIN_EVEN_DECIMALS)) return true;
  // Whoever writes the last zero of 8,10 as a decimal place also writes 6,80.
  const listLike = profile.risingPairs && pairPlaces.size > 1 && profile.padded[','] !== undefined;
  if (delimiter === ',' || listLike) {
    const rest = `may be a list or a number with a decimal comma. Its column stays text unless ${readOptionName('csv.decimal')} is ','.`;
    warn(context, 'VALUE_AS_TEXT', pair, rest);
    return false;
  }
  const rest = `is read as a number with a decimal comma. If it is a list, set ${readOptionName('csv.decimal')} to '.'.`;
  if (delimiter !== ';' && delimiter !== '') warn(context, 'VALUE_GUESSED', pair, rest);
  return true;
}

/** The ways that a column's own values and the options leave, and that lose nothing. */
function openWays(context: Column): Way[] {
  const { profile, options } = context;
  const { decimal, dateOrder } = options;
  const ruledOut = [decimal && (decimal === '.' ? ',' : '.'), dateOrder && (dateOrder === 'dmy' ? 'mdy' : 'dmy')];
  const ways = profile.first ? profile.ways.filter((way) => !ruledOut.includes(way)) : [];
  if (ways.length === 0 || profile.addresses) return [];
  if (profile.shortYear && !dateOrder) {
    const rest = `may be a date with a two-digit year. Its column stays text unless ${readOptionName('csv.dateOrder')} is set.`;
    warn(context, 'VALUE_AS_TEXT', profile.shortYear, rest);
    return [];
  }
  if (profile.otherUnit) {
    const rest = `has another unit than the ${profile.unit} above it, so its column stays text.`;
    warn(context, 'VALUE_AS_TEXT', profile.otherUnit, rest);
    return [];
  }
  return ways[0] === ',' && !decimal && !allowsDecimalComma(context) ? [] : ways;
}

/** What a file's country makes of a value that could be read both ways. Nothing, where that is anyone's guess. */
function usualWay(way: Way, { text }: Example, delimiter: string): Way | undefined {
  // Nobody writes the month first with dots.
  if (way !== '.') return /^\d+\./.test(text) ? 'dmy' : undefined;
  if (delimiter === ',') return '.';
  if (delimiter === ';') return text.includes(',') ? ',' : undefined;
  return text.includes('.') ? '.' : delimiter === '' ? ',' : undefined;
}

function ambiguity(way: Way, { row, text }: Example, { sheet, column }: Column): RowcastError {
  const value = `${describeValue(text)} in ${column}${row + 1}`;
  const message =
    way === '.'
      ? `${value} may have a decimal mark or a thousands separator, and nothing else in the file says which. Set ${readOptionName('csv.decimal')} to '.' or ','.`
      : `${value} may start with the day or the month, and nothing else in the file says which. Set ${readOptionName('csv.dateOrder')} to 'dmy' or 'mdy'.`;
  return new RowcastError('AMBIGUOUS_DATA', message, { sheet, row, column });
}

/** Another column is asked only where this one could not be read otherwise, and never in silence. */
function settle(context: Column, ways: Way[], ambiguous: Example, proven: ReadonlySet<Way>): Way {
  const { delimiter } = context;
  const elsewhere = ways.filter((way) => proven.has(way));
  const usual = usualWay(ways[0], ambiguous, delimiter);
  const way = usual ?? (elsewhere.length === 1 ? elsewhere[0] : undefined);
  if (!way) throw ambiguity(ways[0], ambiguous, context);
  const option = ways[0] === '.' ? 'csv.decimal' : 'csv.dateOrder';
  const contradicted = elsewhere.some((other) => other !== way);
  if (!usual || contradicted || (delimiter === '' && way === ',')) {
    const why = usual ? (contradicted ? ', unlike another column' : '') : ', as in another column';
    warn(
      context,
      'VALUE_GUESSED',
      ambiguous,
      `is read with ${READ_AS[way]}${why}. If that is wrong, set ${readOptionName(option)}.`,
    );
  }
  return way;
}

function reportNulls({ warnings, sheet, column, profile }: Column): void {
  const { count, row, text } = profile.nulls;
  const message = `${describeValue(text)} in ${column}${row + 1} is taken to mean no value, so that its column keeps its type. Set ${readOptionName('csv.null')} to the marks that the file uses.`;
  if (count > 0) warnings.add('VALUE_GUESSED', message, { sheet, column, row, count, topic: 'null' });
}

/** The way to read each column, or nothing for text. */
export function chooseWays(profiles: readonly ColumnProfile[], context: TypeContext): (Way | undefined)[] {
  const columns = profiles.map((profile, index) => ({ ...context, profile, column: columnLetters(index) }));
  const open = columns.map(openWays);
  const proven = new Set(open.filter((ways, index) => ways.length === 1 && !profiles[index].shortYear).flat());
  return columns.map((column, index) => {
    const [ways, { ambiguous, triples, first }] = [open[index], column.profile];
    if (ways.length > 0 && context.options.null === undefined) reportNulls(column);
    const way = ways.length > 1 && ambiguous ? settle(column, ways, ambiguous, proven) : ways[0];
    if (way === '.' && triples && first && !context.options.decimal)
      warn(
        column,
        'VALUE_GUESSED',
        first,
        `is read as one number. If it is a list, set ${readOptionName('csv.inferTypes to false')}.`,
      );
    return way;
  });
}
