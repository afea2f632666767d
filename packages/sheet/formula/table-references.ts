import { describeValue, RowcastError, suggest } from '../../core/index.js';
import { sameName } from '../names.js';
import { type CellPosition, columnLetters, formatRange, quoteSheetName } from '../references.js';
import type { TableModel } from '../table-model.js';
import { rewrite, tokenize } from './tokenize.js';
import { invalidFormula, type TableArea, type TableToken } from './tokens.js';

type Site = CellPosition & { sheet: string };
type SheetTable = { sheet: string; table: TableModel };

/** The columns that a formula's table references name. `table` is absent where it means the cell's own. */
export function tableColumnsIn(text: string): { table?: string; column: string }[] {
  return tokenize(text).flatMap((token) => {
    if (token.kind !== 'table') return [];
    return token.columns.map((column) => (token.table === undefined ? { column } : { table: token.table, column }));
  });
}

function findTable(text: string, token: TableToken, at: Site, tables: readonly SheetTable[]): SheetTable {
  const name = token.table;
  if (name === undefined) {
    const beside = tables.filter(
      ({ sheet, table: { range } }) =>
        sheet === at.sheet && at.column >= range.left && at.column <= range.right && at.row >= range.top,
    );
    // The nearest one above, since a table that is still being written may not know its bottom.
    if (beside.length > 0) return beside.reduce((a, b) => (b.table.range.top > a.table.range.top ? b : a));
    throw invalidFormula(text, `is outside any table, so ${token.text} needs a table's name before it`);
  }
  const found = tables.find(({ table }) => sameName(table.name, name));
  if (found) return found;
  const known = tables.map(({ table }) => table.name);
  throw new RowcastError(
    'UNKNOWN_TABLE',
    `The formula ${describeValue(text)} names the table ${describeValue(name)}, which does not exist.${suggest(name, known)}`,
    { sheet: at.sheet, row: at.row },
  );
}

function findColumn(text: string, name: string, at: Site, table: TableModel): number {
  const index = table.columns.findIndex((column) => sameName(column.name, name));
  if (index >= 0) return table.range.left + index;
  const known = table.columns.map((column) => column.name);
  throw new RowcastError(
    'UNKNOWN_COLUMN',
    `The formula ${describeValue(text)} names the column ${describeValue(name)}, which the table ${table.name} lacks.${suggest(name, known)}`,
    { sheet: at.sheet, row: at.row, column: name },
  );
}

/** The first and last row; the first is the greater where the table has no such part. */
function rowsOf({ range, headerRow, totalsRow }: TableModel, areas: readonly TableArea[]): [number, number] {
  const firstData = range.top + Number(headerRow);
  const lastData = range.bottom - Number(totalsRow);
  const [from = '#Data', to = from] = areas;
  return [
    from === '#Data' ? firstData : from === '#Totals' ? lastData + 1 : range.top,
    to === '#Data' ? lastData : to === '#Headers' ? firstData - 1 : range.bottom,
  ];
}

function expand(text: string, token: TableToken, at: Site, { sheet, table }: SheetTable): string {
  const named = token.columns.map((name) => findColumn(text, name, at, table));
  const left = named.length > 0 ? Math.min(...named) : table.range.left;
  const right = named.length > 0 ? Math.max(...named) : table.range.right;
  const prefix = sheet === at.sheet ? '' : `${quoteSheetName(sheet)}!`;
  if (token.areas[0] === '#This Row') {
    const first = `${prefix}$${columnLetters(left)}${at.row + 1}`;
    return left === right ? first : `${first}:$${columnLetters(right)}${at.row + 1}`;
  }
  const [top, bottom] = rowsOf(table, token.areas);
  return top > bottom ? '#REF!' : prefix + formatRange({ top, left, bottom, right }, true);
}

/** Turns table references, and tables' bare names, into plain ranges, for formats that have no tables. */
export function expandTableReferences(text: string, at: Site, tables: readonly SheetTable[]): string {
  if (tables.length === 0 && !text.includes('[')) return text;
  const tokens = tokenize(text);
  return rewrite(tokens, (token, index) => {
    if (token.kind === 'sheet' && token.sheets.length > 0 && tokens[index + 1]?.kind === 'table') return '';
    if (token.kind === 'table') return expand(text, token, at, findTable(text, token, at, tables));
    if (token.kind !== 'name' || tokens[index - 1]?.kind === 'sheet') return undefined;
    const found = tables.find(({ table }) => sameName(table.name, token.text));
    return (
      found && expand(text, { kind: 'table', text: token.text, table: token.text, areas: [], columns: [] }, at, found)
    );
  });
}
