import { describeValue, RowcastError, suggest } from '../../../../core/index.js';
import {
  type CellRange,
  type ChartModel,
  type Color,
  parseChartRange,
  type TableModel,
} from '../../../../sheet/index.js';
import type { Cells } from './chart-caches.js';

/** What charts may refer to. */
export interface ChartData {
  sheets: readonly string[];
  tables: readonly { sheet: string; table: TableModel }[];
  date1904?: boolean;
}

type Read = (sheet: string, range: CellRange) => Cells;

export interface Series {
  values: Cells;
  /** How many cells `values` has. */
  points: number;
  categories?: Cells;
  name?: string;
  nameCell?: Cells;
  color?: Color;
}

function indexOfName(
  kind: 'SHEET' | 'TABLE' | 'COLUMN',
  name: string,
  known: readonly string[],
  sheet: string,
): number {
  const index = known.findIndex((other) => other.toLowerCase() === name.toLowerCase());
  if (index >= 0) return index;
  const message = `A chart names the ${kind.toLowerCase()} ${describeValue(name)}, which does not exist.`;
  throw new RowcastError(`UNKNOWN_${kind}`, message + suggest(name, known), { sheet });
}

/** The cells that a chart on the sheet `home` means, and the header of a table's column. */
function resolve(text: string, home: string, data: ChartData, read: Read): Series {
  const given = parseChartRange(text, 'A chart range');
  if ('range' in given) {
    const { top, left, bottom, right } = given.range;
    const sheet = data.sheets[indexOfName('SHEET', given.sheet ?? home, data.sheets, home)];
    return { values: read(sheet, given.range), points: (bottom - top + 1) * (right - left + 1) };
  }
  const tableNames = data.tables.map(({ table }) => table.name);
  const { sheet, table } = data.tables[indexOfName('TABLE', given.table, tableNames, home)];
  const { range, headerRow, totalsRow } = table;
  const columnNames = table.columns.map(({ name }) => name);
  const index = indexOfName('COLUMN', given.column, columnNames, home);
  const rows = (top: number, bottom: number): Cells =>
    read(sheet, { top, bottom, left: range.left + index, right: range.left + index });
  const [first, last] = [range.top + Number(headerRow), range.bottom - Number(totalsRow)];
  return {
    values: rows(first, last),
    points: last - first + 1,
    name: columnNames[index],
    nameCell: headerRow ? rows(range.top, range.top) : undefined,
  };
}

export function resolveSeries(chart: ChartModel, sheet: string, data: ChartData, read: Read): Series[] {
  return chart.series.map((given) => {
    const {
      values,
      categories = chart.categories,
      name,
      color,
    } = typeof given === 'string' ? { values: given } : given;
    const series = { ...resolve(values, sheet, data, read), color };
    if (categories !== undefined) series.categories = resolve(categories, sheet, data, read).values;
    if (typeof name === 'string') return { ...series, name, nameCell: undefined };
    return name ? { ...series, name: undefined, nameCell: resolve(name.formula, sheet, data, read).values } : series;
  });
}
