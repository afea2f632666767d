import { describeValue, RowcastError, readOptionName } from '../core/index.js';
import { type CellRange, columnLetters } from '../sheet/index.js';

const USUAL_LIMIT = 100_000_000;
/** A large table may be sparse, so the usual limit grows with the values. */
const FOR_EACH_VALUE = 100;

/** CSV has a field for every cell from A1 to the last value, so that two values can make a file of 17 GB. */
export function checkEmptyCells(
  sheet: string,
  { bottom, right }: CellRange,
  values: number,
  limit: number = USUAL_LIMIT + values * FOR_EACH_VALUE,
): void {
  const empty = (bottom + 1) * (right + 1) - values;
  if (empty <= limit) return;
  const message = `${describeValue(sheet)} reaches to ${columnLetters(right)}${bottom + 1}, so as CSV it would have ${empty} empty cells for ${values} values, where the limit is ${limit}. Clear any stray cells, save as XLSX, or raise ${readOptionName('limits.emptyCells')}.`;
  throw new RowcastError('LIMIT_EXCEEDED', message, { sheet });
}
