import { toRowLayout } from '../../convert/index.js';
import { MAX_COLUMN_PIXELS, MAX_ROWS, RowcastError } from '../../core/index.js';
import {
  attempt,
  type CellRange,
  type DecodedLayout,
  type DecodedRow,
  type DecodedSheet,
  type NameSet,
  sheetsIn,
  withoutTabState,
} from '../../sheet/index.js';
import { isFormula, setRowStyle } from '../cells/index.js';
import { inheritedStyle, MAX_OUTLINE_LEVEL } from '../sheet/index.js';
import { type Area, cellKey, type SheetState } from '../state/index.js';
import { storedValue } from './stored-cell.js';

interface LoadContext {
  /** The names of all sheets. */
  sheets: NameSet;
  /** Whether the sheet's defaults must become its rows' and columns' own sizes, as no file will be copied. */
  spellsOutSizes: boolean;
  /** Hears of what the sheet has, and a new file would not. */
  lose(what: string): void;
  count(cells: number): void;
}

function addArea({ areas }: SheetState, kind: Area['kind'], range: CellRange): boolean {
  const free = areas.overlapping(range).length === 0;
  if (free) areas.add({ kind, range });
  return free;
}

function loadLayout(sheet: SheetState, layout: DecodedLayout, { sheets, lose }: LoadContext): void {
  const { settings, columns, tables, merges, links } = layout;
  sheet.settings = { ...settings, zoom: settings.zoom && Math.min(400, Math.max(10, Math.round(settings.zoom))) };
  sheet.freeze = layout.freeze;
  sheet.filter = layout.filter;
  sheet.rowOutlineLevels = Math.min(MAX_OUTLINE_LEVEL, layout.rowOutlineLevels ?? 0);
  columns.forEach((column, index) => {
    if (!column) return;
    const { height: _height, ...outline } = toRowLayout(column, {
      add: (style) => sheet.book.styles.idOf(style ?? {}),
    });
    sheet.columns[index] = { ...outline, pixels: column.pixels && Math.min(column.pixels, MAX_COLUMN_PIXELS) };
  });
  for (const { columns, ...model } of tables) {
    // Headers, formulas and totals are in the cells.
    const placed = columns.map(({ name }) => ({ header: model.headerRow ? undefined : name, fileName: name }));
    if (addArea(sheet, 'table', model.range)) sheet.tables.push({ model, columns: placed });
  }
  for (const range of merges) {
    if ((range.bottom > range.top || range.right > range.left) && !addArea(sheet, 'merge', range))
      lose('overlapping merges');
  }
  for (const link of links) {
    const leads = link.target || attempt(() => sheetsIn(link.location ?? '').every((name) => sheets.has(name)));
    if (leads) sheet.links.set(cellKey(link.row, link.column), { ...link });
    else lose('links that lead nowhere');
  }
  for (const note of layout.notes ?? []) sheet.notes.set(cellKey(note.row, note.column), note);
  for (const what of layout.unread) lose(what);
}

/** A row is an array, in which V8 keeps a slot for each cell of a gap below 1,024. 25 slots weigh as much as a cell. */
function gapCost(cells: DecodedRow['cells']): number {
  let slots = 0;
  let next = 0;
  for (const { column } of cells) {
    if (column - next < 1024) slots += column - next;
    next = column + 1;
  }
  return Math.floor(slots / 25);
}

function loadRow(
  sheet: SheetState,
  { row: index, cells, layout }: DecodedRow,
  height: number | undefined,
  context: LoadContext,
): void {
  const { styles } = sheet.book;
  if (index >= MAX_ROWS) {
    throw new RowcastError(
      'LIMIT_EXCEEDED',
      `"${sheet.name}" has more than a sheet's ${MAX_ROWS} rows. Stream it with rowcast/read.`,
      { sheet: sheet.name },
    );
  }
  const row = sheet.cells.edit(index);
  if (layout || height)
    row.layout = toRowLayout(
      { ...layout, height: layout?.height ?? height },
      { add: (style) => styles.idOf(style ?? {}) },
    );
  context.count(cells.length + gapCost(cells));
  for (const cell of cells) {
    const { column } = cell;
    const style = styles.idOf(cell.style);
    if (style !== 0 || inheritedStyle(sheet, row, column)) setRowStyle(row, column, style);
    sheet.use(index, column, column);
    const value = storedValue(cell, context.sheets);
    if (value === undefined) continue;
    const area = sheet.areas.at(index, column);
    if (area?.kind === 'merge' && (area.range.top !== index || area.range.left !== column)) {
      if (value !== '') context.lose('values that merged cells hide');
      continue;
    }
    row.values[column] = value;
    sheet.nextRow = index + 1;
    if (cell.format.invalidCode !== undefined) context.lose('number formats that are not valid');
    if (!isFormula(value)) continue;
    sheet.hasFormulas = true;
    const { array } = value;
    if (array && (array.bottom > array.top || array.right > array.left) && !addArea(sheet, 'array formula', array))
      value.array = undefined;
  }
}

/** Fills an empty sheet from a file's. */
export async function loadSheet(sheet: SheetState, decoded: DecodedSheet, context: LoadContext): Promise<void> {
  const layout = await decoded.layout();
  loadLayout(sheet, layout, context);
  const { visibility } = decoded;
  if (visibility !== 'visible') sheet.settings = { ...withoutTabState(sheet.settings), visibility };
  const { spellsOutSizes } = context;
  const { defaultHeight, defaultPixels } = layout;
  if (defaultHeight && !spellsOutSizes) context.lose('default row heights');
  for await (const rows of decoded.rows(true))
    for (const row of rows) loadRow(sheet, row, spellsOutSizes ? defaultHeight : undefined, context);
  sheet.file = spellsOutSizes ? {} : { defaultPixels };
  if (spellsOutSizes) sheet.columns = sheet.withWidth(sheet.columns, defaultPixels);
}
