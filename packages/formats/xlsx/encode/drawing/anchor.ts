import { MAX_COLUMNS, MAX_ROWS } from '../../../../core/index.js';
import { type CellPosition, columnPixels, type Placement, type SheetModel } from '../../../../sheet/index.js';
import { element } from '../markup.js';
import type { RowHeights } from '../row-heights.js';

/** English Metric Units, at 96 pixels to the inch. */
export const emu = (pixels: number): number => Math.round(pixels * 9525);

/** The size of each of a sheet's rows and columns. */
export interface Grid {
  columnPixels(column: number): number;
  rowPixels(row: number): number;
}

export function gridOf(sheet: SheetModel, heights: RowHeights): Grid {
  return { columnPixels: (column) => columnPixels(sheet, column), rowPixels: (row) => heights.get(row) };
}

export type Box = CellPosition & Placement & { width: number; height: number };

/** The row or column that lies some pixels beyond the start of another, and the pixels that are left over. */
export function walk(
  start: number,
  pixels: number,
  sizeOf: (index: number) => number,
  limit: number,
): [number, number] {
  let [index, rest] = [start, pixels];
  while (index < limit - 1 && rest > 0 && rest >= sizeOf(index)) rest -= sizeOf(index++);
  return [index, rest];
}

function marker(name: string, { row, column }: CellPosition, x: number, y: number, grid: Grid): string {
  const [col, colOff] = walk(column, x, grid.columnPixels, MAX_COLUMNS);
  const [line, rowOff] = walk(row, y, grid.rowPixels, MAX_ROWS);
  const fields = Object.entries({ col, colOff: emu(colOff), row: line, rowOff: emu(rowOff) });
  return element(name, {}, ...fields.map(([field, value]) => element(`xdr:${field}`, {}, String(value))));
}

/** By default the size is stated outright, so that it holds however tall Excel makes the rows. */
export function anchorXml(box: Box, grid: Grid, content: string): string {
  const { width, height, anchor = 'move', offset: { x = 0, y = 0 } = {} } = box;
  const from = marker('xdr:from', box, x, y, grid);
  const rest = `${content}<xdr:clientData/>`;
  if (anchor === 'move') {
    return element('xdr:oneCellAnchor', {}, from, element('xdr:ext', { cx: emu(width), cy: emu(height) }), rest);
  }
  const to = marker('xdr:to', box, x + width, y + height, grid);
  return element('xdr:twoCellAnchor', { editAs: anchor === 'fixed' ? 'absolute' : undefined }, from, to, rest);
}
