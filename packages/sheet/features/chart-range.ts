import { invalidOption } from '../../core/index.js';
import { type CellRange, parseRange } from '../references.js';

export type ChartRange = { sheet?: string; range: CellRange } | { table: string; column: string };

const TABLE_COLUMN = /^=?([^[\]!'=]+)\[(?:\[(.+)\]|(.+))\]$/s;
const CELLS = /^=?(?:(?:'((?:[^']|'')+)'|([^'!]+))!)?([$a-z\d:]+)$/i;

/** Reads `B2:B9`, `'My data'!B2:B9` or `Sales[Total]`. */
export function parseChartRange(text: unknown, name: string): ChartRange {
  const column = typeof text === 'string' && TABLE_COLUMN.exec(text);
  if (column) return { table: column[1], column: (column[2] ?? column[3]).replace(/'(['[\]#@])/g, '$1') };
  const cells = typeof text === 'string' && CELLS.exec(text);
  if (!cells) invalidOption(name, 'cells such as "B2:B9", "Data!B2:B9" or "Sales[Total]"', text);
  return { sheet: cells[1]?.replaceAll("''", "'") ?? cells[2], range: parseRange(cells[3]) };
}
