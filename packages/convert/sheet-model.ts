import { MAX_COLUMN_PIXELS, MAX_HEADER_LENGTH } from '../core/index.js';
import {
  type CellRange,
  type DecodedRow,
  type FormatLimits,
  NameSet,
  type RowLayout,
  rangesOverlap,
  type SheetModel,
  type Styled,
  type StyleRegistry,
  type TableModel,
  withoutTabState,
} from '../sheet/index.js';
import type { FlowSheet } from './flow.js';

const MAX_ROW_HEIGHT = 409;
const MAX_OUTLINE_LEVEL = 7;

function clamp(value: number | undefined, min: number, max: number): number | undefined {
  return value === undefined || Number.isNaN(value) ? undefined : Math.min(Math.max(value, min), max);
}

/** A file may hold any number where Excel allows only some. */
export function toRowLayout(
  { style, height, outlineLevel, ...rest }: Styled<RowLayout>,
  styles: Pick<StyleRegistry, 'add'>,
): RowLayout {
  return {
    ...rest,
    style: styles.add(style) || undefined,
    height: clamp(height, 0, MAX_ROW_HEIGHT),
    outlineLevel: clamp(outlineLevel && Math.floor(outlineLevel), 0, MAX_OUTLINE_LEVEL),
  };
}

/** Excel repairs a file whose merges overlap each other or a table. */
function soundMerges(merges: readonly CellRange[], tables: readonly TableModel[]): CellRange[] {
  let open: CellRange[] = [];
  return merges
    .toSorted((a, b) => a.top - b.top)
    .filter((merge) => {
      open = open.filter(({ bottom }) => bottom >= merge.top);
      const clashes =
        open.some((other) => rangesOverlap(other, merge)) || tables.some(({ range }) => rangesOverlap(range, merge));
      return !clashes && open.push(merge);
    });
}

/** A table with the names that its header cells have now. Nothing, if Excel would refuse it. */
export function soundTable(table: TableModel, header: DecodedRow | undefined): TableModel | undefined {
  const { top, left, bottom } = table.range;
  if (bottom - top < Number(table.headerRow) + Number(table.totalsRow)) return undefined;
  if (!table.headerRow) return table;
  const names = new NameSet();
  const columns = table.columns.flatMap((column, i) => {
    const cell = header?.cells.find((candidate) => candidate.column === left + i);
    const name = cell?.type === 'text' && !cell.detail?.formula ? (cell.value as string) : '';
    return name === '' || name.length > MAX_HEADER_LENGTH || names.has(name)
      ? []
      : [{ ...column, name: names.claim(name) }];
  });
  return columns.length === table.columns.length ? { ...table, columns } : undefined;
}

/** What a writer needs to start a sheet. `drop` hears of what it cannot be given. */
export function toSheetModel(
  sheet: FlowSheet,
  styles: StyleRegistry,
  limits: FormatLimits,
  drop: (what: string) => void,
): SheetModel {
  const { name, visibility, layout } = sheet;
  const { settings, freeze, filter, tables } = layout;
  const clip = (range: CellRange): CellRange[] =>
    range.top < limits.rows && range.left < limits.columns
      ? [
          {
            ...range,
            bottom: Math.min(range.bottom, limits.rows - 1),
            right: Math.min(range.right, limits.columns - 1),
          },
        ]
      : [];
  const wanted = layout.merges.flatMap(clip).filter(({ top, left, bottom, right }) => bottom > top || right > left);
  const merges = soundMerges(wanted, tables);
  if (merges.length < wanted.length) drop('overlapping merges');
  const zoom = clamp(settings.zoom && Math.round(settings.zoom), 10, 400);
  return {
    name,
    settings: visibility === 'visible' ? { ...settings, zoom } : { ...withoutTabState(settings), zoom, visibility },
    fromFile: true,
    columns: layout.columns.slice(0, limits.columns).map((column) => {
      if (!column) return undefined;
      const { height: _height, ...outline } = toRowLayout(column, styles);
      return { ...outline, pixels: clamp(column.pixels, 0, MAX_COLUMN_PIXELS) };
    }),
    rowOutlineLevels: clamp(layout.rowOutlineLevels && Math.floor(layout.rowOutlineLevels), 0, MAX_OUTLINE_LEVEL),
    freeze: freeze && freeze.rows < limits.rows && freeze.columns < limits.columns ? freeze : undefined,
    filter: filter && !tables.some(({ range }) => rangesOverlap(range, filter)) ? clip(filter)[0] : undefined,
    tables,
    merges,
    links: layout.links.filter(({ row, column }) => row < limits.rows && column < limits.columns),
    notes: layout.notes?.filter(({ row, column }) => row < limits.rows && column < limits.columns),
    numbersAsText: layout.numbersAsText.flatMap(clip),
  };
}
