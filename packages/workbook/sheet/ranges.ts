import { MAX_COLUMNS, MAX_ROWS, RowcastError } from '../../core/index.js';
import { type CellRange, formatRange, rangesOverlap, type StyleId, toAddress } from '../../sheet/index.js';
import { rowEnd, type StoredRow, setRowStyle } from '../cells/index.js';
import { overlapError, type SheetState } from '../state/index.js';
import { forgetValue, writeCell, writeFrom } from './write-cells.js';

/** Visits the cells of a range that exist and have not been flushed. */
function eachCell(sheet: SheetState, range: CellRange, visit: (row: StoredRow, column: number) => void): void {
  const bottom = Math.min(range.bottom, sheet.bounds?.bottom ?? -1);
  for (let index = Math.max(range.top, sheet.cells.firstOpenRow); index <= bottom; index++) {
    const row = sheet.cells.row(index);
    if (!row) continue;
    for (let column = range.left; column < Math.min(range.right + 1, rowEnd(row)); column++) visit(row, column);
  }
}

/** The style that a cell has without one of its own. */
export function inheritedStyle(sheet: SheetState, row: StoredRow | undefined, column: number): StyleId | undefined {
  return row?.layout?.style ?? sheet.columns[column]?.style;
}

export function styleRange(sheet: SheetState, range: CellRange, style: StyleId): void {
  sheet.checkRowOpen(range.top);
  if (range.bottom - range.top === MAX_ROWS - 1 || range.right - range.left === MAX_COLUMNS - 1) {
    throw new RowcastError(
      'INVALID_ADDRESS',
      `Styling ${formatRange(range)} would write each of its cells. For whole rows or columns, use setRow or setColumn.`,
      { sheet: sheet.name },
    );
  }
  for (let index = range.top; index <= range.bottom; index++) {
    const row = sheet.cells.edit(index);
    sheet.use(index, range.left, range.right);
    for (let column = range.left; column <= range.right; column++) {
      setRowStyle(
        row,
        column,
        sheet.book.styles.merge(row.styles?.[column] ?? inheritedStyle(sheet, row, column), style),
      );
    }
  }
}

export function clearRange(sheet: SheetState, range: CellRange): void {
  sheet.checkRowOpen(range.top);
  eachCell(sheet, range, (row, column) => {
    forgetValue(sheet, row, column);
    if (row.styles) row.styles[column] = undefined;
  });
}

export function hiddenValueError(sheet: SheetState, merge: CellRange, row: number, column: number): RowcastError {
  const message = `The merge at ${formatRange(merge)} would hide the value in ${toAddress(row, column)}. Leave that cell empty.`;
  return new RowcastError('OVERLAP', message, { sheet: sheet.name, row });
}

export function mergeRange(sheet: SheetState, range: CellRange, value: unknown, style: StyleId | undefined): void {
  const { top, left, bottom, right } = range;
  const area = { kind: 'merge', range } as const;
  sheet.areas.checkRoom(area, sheet.name);
  eachCell(sheet, range, (row, column) => {
    if (row.values[column] === undefined || (row.index === top && column === left)) return;
    throw hiddenValueError(sheet, range, row.index, column);
  });
  // A group of one row is no fault of the caller's, and Excel has no merge for it.
  if (bottom > top || right > left) sheet.areas.add(area);
  if (value === undefined && style === undefined) return;
  try {
    writeFrom(sheet, top, () => writeCell(sheet, top, left, value, style));
  } catch (error) {
    sheet.areas.remove(area);
    throw error;
  }
}

export function unmergeRange(sheet: SheetState, range: CellRange): void {
  for (const area of sheet.areas.overlapping(range)) if (area.kind === 'merge') sheet.areas.remove(area);
}

export function filterRange(sheet: SheetState, range: CellRange | undefined): void {
  const table = range && sheet.tables.find((placed) => rangesOverlap(placed.model.range, range));
  if (table) throw overlapError(sheet.name, 'filter', range, 'table', table.model.range);
  sheet.filter = range;
}
