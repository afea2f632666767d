import { describeValue, RowcastError, type Warnings } from '../../../core/index.js';
import { columnLetters } from '../../../sheet/index.js';
import type { ColumnProfile, Example, Way } from './column-profile.js';
import type { CsvReadOptions } from './options.js';

interface TypeContext {
  sheet: string;
  delimiter: string;
  options: CsvReadOptions;
  warnings: Warnings;
}

/** What a file's country makes of a number that could be read both ways. Nothing, where that is anyone's guess. */
function usualDecimal({ text }: Example, delimiter: string): Way | undefined {
  if (delimiter === ',') return '.';
  if (delimiter === ';') return text.includes(',') ? ',' : undefined;
  return text.includes('.') ? '.' : undefined;
}

function ambiguity(way: Way, { row, text }: Example, sheet: string, column: string): RowcastError {
  const value = `${describeValue(text)} in ${column}${row + 1}`;
  const message =
    way === '.'
      ? `${value} may have a decimal mark or a thousands separator, and nothing else in the file says which. Set csv.decimal to '.' or ','.`
      : `${value} may start with the day or the month, and nothing else in the file says which. Set csv.dateOrder to 'dmy' or 'mdy'.`;
  return new RowcastError('AMBIGUOUS_DATA', message, { sheet, row, column });
}

/** The way to read each column, or nothing for text. What one column leaves open, the others may settle. */
export function chooseWays(
  profiles: readonly ColumnProfile[],
  { sheet, delimiter, options, warnings }: TypeContext,
): (Way | undefined)[] {
  const { decimal, dateOrder } = options;
  const ruledOut = [decimal && (decimal === '.' ? ',' : '.'), dateOrder && (dateOrder === 'dmy' ? 'mdy' : 'dmy')];
  const open = profiles.map(({ first, ways }) => (first ? ways.filter((way) => !ruledOut.includes(way)) : []));
  const proven = new Set(open.filter((ways, column) => ways.length === 1 && !profiles[column].shortYear).flat());
  return open.map((ways, index) => {
    const { ambiguous, shortYear } = profiles[index];
    const column = columnLetters(index);
    if (shortYear && ways.length > 0 && !dateOrder) {
      const message = `${describeValue(shortYear.text)} may be a date with a two-digit year. Its column stays text unless csv.dateOrder is set.`;
      warnings.add('VALUE_AS_TEXT', message, { sheet, column, row: shortYear.row });
      return undefined;
    }
    if (ways.length < 2 || !ambiguous) return ways[0];
    const settled = ways.filter((way) => proven.has(way));
    if (settled.length === 1) return settled[0];
    // Nobody writes the month first with dots.
    const usual =
      ways[0] === '.' ? usualDecimal(ambiguous, delimiter) : /^\d+\./.test(ambiguous.text) ? 'dmy' : undefined;
    if (usual) return usual;
    throw ambiguity(ways[0], ambiguous, sheet, column);
  });
}
