import {
  aBoolean,
  aNumber,
  anInteger,
  anything,
  type Checks,
  MAX_COLUMN_PIXELS,
  RowcastError,
  shape,
  withoutUndefined,
} from '../../core/index.js';
import { charactersToPixels, POINTS_PER_PIXEL } from '../../sheet/index.js';
import type { CellStyle } from '../cells/index.js';
import type { AutofitOptions, SheetState } from '../state/index.js';

export const MAX_OUTLINE_LEVEL = 7;
const MAX_HEIGHT = 409;
const MAX_WIDTH = 255;

interface LineOptions {
  /** The size in pixels. */
  pixels?: number;
  /** Sizes it by its content, in place of any size that it had. */
  autofit?: boolean;
  /** For its cells that have no style of their own. A row's comes before a column's. */
  style?: CellStyle;
  hidden?: boolean;
  /** How deep it lies in an outline, from 0 to 7. */
  outlineLevel?: number;
  /** Marks the one after a hidden group, where Excel shows the plus sign. */
  collapsed?: boolean;
}

export interface RowOptions extends LineOptions {
  /** In points. */
  height?: number;
}

export interface ColumnOptions extends LineOptions {
  /** In characters, as Excel's dialog shows it. The default is 8.43. */
  width?: number;
}

const LINE_CHECKS = {
  autofit: aBoolean,
  style: anything,
  hidden: aBoolean,
  outlineLevel: anInteger(0, MAX_OUTLINE_LEVEL),
  collapsed: aBoolean,
};
const checkRowOptions = shape({
  ...LINE_CHECKS,
  height: aNumber(0, MAX_HEIGHT),
  pixels: aNumber(0, Math.floor(MAX_HEIGHT / POINTS_PER_PIXEL)),
} satisfies Checks<RowOptions>);
const checkColumnOptions = shape({
  ...LINE_CHECKS,
  width: aNumber(0, MAX_WIDTH),
  pixels: aNumber(0, MAX_COLUMN_PIXELS),
} satisfies Checks<ColumnOptions>);

function checkOneSize(sizes: Record<string, unknown>): void {
  const given = Object.keys(withoutUndefined(sizes));
  if (given.length > 1) throw new RowcastError('INVALID_OPTION', `Give only one of ${given.join(' and ')}.`);
}

export function setRows(sheet: SheetState, [first, last]: [number, number], options: RowOptions): void {
  checkRowOptions(options, '');
  sheet.checkRowOpen(first);
  const { height: points, pixels, autofit, style, ...outline } = options;
  checkOneSize({ height: points, pixels, autofit: autofit || undefined });
  const height = pixels === undefined ? points : pixels * POINTS_PER_PIXEL;
  const size = height === 0 ? { hidden: true } : { height };
  const change = withoutUndefined({ ...outline, ...size, style: sheet.book.styles.idOf(style) });
  for (let index = first; index <= last; index++) {
    const row = sheet.cells.edit(index);
    row.layout = row.layout ? { ...row.layout, ...change } : change;
    // Excel fits every row that has no height.
    if (autofit) row.layout = { ...row.layout, height: undefined };
  }
  sheet.rowOutlineLevels = Math.max(sheet.rowOutlineLevels, outline.outlineLevel ?? 0);
}

export function setColumns(sheet: SheetState, [first, last]: [number, number], options: ColumnOptions): void {
  checkColumnOptions(options, '');
  const { width, pixels: given, style, ...rest } = options;
  checkOneSize({ width, pixels: given, autofit: rest.autofit || undefined });
  const pixels = width === undefined ? given : charactersToPixels(width);
  const size = pixels === 0 ? { hidden: true } : { pixels: pixels && Math.round(pixels) };
  const change = withoutUndefined({ ...rest, ...size, style: sheet.book.styles.idOf(style) });
  for (let column = first; column <= last; column++) {
    sheet.columns[column] = { ...sheet.columns[column], ...change };
    if (rest.autofit) sheet.columns[column].pixels = undefined;
  }
}

const checkAutofitOptions = shape({
  minWidth: aNumber(0, MAX_WIDTH),
  maxWidth: aNumber(1, MAX_WIDTH),
} satisfies Checks<AutofitOptions>);

export function setAutofit(sheet: SheetState, options: AutofitOptions): void {
  checkAutofitOptions(options, '');
  if (options.maxWidth !== undefined) aNumber(0, options.maxWidth)(options.minWidth ?? 0, 'minWidth');
  sheet.autofit = { ...options };
}
