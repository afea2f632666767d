import { type CellRange, displayText, formatKind, formatRange, quoteSheetName } from '../../../../sheet/index.js';
import { element, valued, xstring, xstringContent } from '../markup.js';
import type { KeptCells, Point } from './kept-cells.js';

/** Cells that a chart shows. */
export interface Cells {
  sheet: string;
  range: CellRange;
  kept: KeptCells;
  /** Absent where they are not all known. */
  points: Point[] | undefined;
}

export function readCells(sheet: string, range: CellRange, kept: KeptCells, date1904 = false): Cells {
  const points = kept.read(range);
  // The kept serials count from 1900.
  const shifted = date1904 && points?.some(({ format }) => formatKind(format) === 'date');
  return { sheet, range, kept, points: shifted ? undefined : points };
}

/** Whether a chart that leaves out hidden cells would lose a column of these, or all of them. */
export function isOutOfSight({ range, kept, points }: Cells): boolean {
  if (kept.hiddenColumns.slice(range.left, range.right + 1).includes(true)) return true;
  if (points?.length) return points.every(({ row }) => kept.isRowHidden(row));
  for (let row = range.top; row <= range.bottom; row++) if (!kept.isRowHidden(row)) return false;
  return true;
}

/** The number format of the first number. */
export function formatOf(cells: Cells | undefined): string {
  return cells?.points?.find(({ value }) => typeof value === 'number')?.format ?? 'General';
}

/** How cells become a chart's points. */
interface Reading {
  /** Whether the points run along a row, and not down a column. */
  across: boolean;
  visibleOnly: boolean;
}

type Placed = Point & { index: number };

/** Like Excel, it closes up the points over rows that are left out. */
function place(
  { range, kept, points = [] }: Cells,
  { across, visibleOnly }: Reading,
): { count: number; placed: Placed[] } {
  const skips = (row: number): boolean => visibleOnly && kept.isRowHidden(row);
  const placed: Placed[] = [];
  let rows = 0;
  for (let row = range.top, next = 0; row <= range.bottom; row++) {
    for (; points[next]?.row === row; next++) {
      if (!skips(row)) placed.push({ ...points[next], index: across ? points[next].column - range.left : rows });
    }
    if (!skips(row)) rows++;
  }
  return { count: across ? range.right - range.left + 1 : rows, placed };
}

const shownText = ({ value = '', format }: Point): string =>
  typeof value === 'number' ? displayText(value, format) : value;

const pointXml = (idx: number, text: string, formatCode?: string): string =>
  element('c:pt', { idx, formatCode: xstring(formatCode) }, element('c:v', {}, xstringContent(text)));

const labelsXml = (placed: readonly Placed[]): string =>
  placed.map((point) => pointXml(point.index, shownText(point))).join('');

function referenceXml(kind: 'num' | 'str' | 'multiLvlStr', { sheet, range }: Cells, cache?: string): string {
  const formula = element('c:f', {}, xstringContent(`${quoteSheetName(sheet)}!${formatRange(range, true)}`));
  return element(`c:${kind}Ref`, {}, formula, cache && element(`c:${kind}Cache`, {}, cache));
}

const runsAcross = ({ range }: Cells): boolean => range.top === range.bottom && range.left < range.right;

/** Text among the values is no point. */
export function valuesXml(cells: Cells, visibleOnly: boolean): string {
  if (!cells.points) return referenceXml('num', cells);
  const { count, placed } = place(cells, { across: runsAcross(cells), visibleOnly });
  const usual = formatOf(cells);
  const points = placed.map(({ index, value, format }) =>
    typeof value === 'number' ? pointXml(index, String(value), format === usual ? undefined : format) : '',
  );
  const head = element('c:formatCode', {}, xstringContent(usual)) + valued('c:ptCount', count);
  return referenceXml('num', cells, head + points.join(''));
}

/** Numbers and dates stay numbers, so that an axis can scale them. A block of cells gives several levels of labels. */
export function categoriesXml(cells: Cells, values: Cells, visibleOnly: boolean): string {
  const { range, points } = cells;
  if (!points) return referenceXml('num', cells);
  const block = range.top < range.bottom && range.left < range.right;
  if (!block && points.every(({ value }) => typeof value === 'number')) return valuesXml(cells, visibleOnly);
  const across = runsAcross(block ? values : cells);
  const { count, placed } = place(cells, { across, visibleOnly });
  if (!block) return referenceXml('str', cells, valued('c:ptCount', count) + labelsXml(placed));
  // The level next to the values comes first.
  const levelOf = ({ row, column }: Point): number => (across ? range.bottom - row : range.right - column);
  const levels = [...new Set(placed.map(levelOf))].sort((a, b) => a - b);
  const lists = levels.map((level) =>
    element('c:lvl', {}, labelsXml(placed.filter((point) => levelOf(point) === level))),
  );
  return referenceXml('multiLvlStr', cells, valued('c:ptCount', count) + lists.join(''));
}

/** `known` is the text, where a table's header gives it. */
export function nameCellXml(cells: Cells, known: string | undefined): string {
  const name = known ?? cells.points?.map(shownText).join(' ');
  return referenceXml('str', cells, name && valued('c:ptCount', 1) + pointXml(0, name));
}
