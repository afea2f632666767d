import { withoutUndefined } from '../../core/index.js';
import { DEFAULT_COLUMN_PIXELS, type PrintSettings, type SheetModel } from '../../sheet/index.js';
import type { SheetOptions } from '../options.js';
import { CHART_PIXELS } from './charts.js';
import type { TableLayout } from './table-layout.js';

/** What fits between the usual margins of both A4 and Letter, in the pixels of column widths. */
const PAGE_PIXELS = { portrait: 620, landscape: 900 };
/** Below this, Calibri 11 is too small to read. */
const SMALLEST_SCALE = 0.5;
const MAX_REPEATED_PIXELS = 220;
/** A table that starts further down is a small part of its sheet. */
const MAX_HEADER_ROW = 30;

const PAGE_NUMBERS: PrintSettings['footer'] = {
  left: { field: 'sheet' },
  right: ['Page ', { field: 'page' }, ' of ', { field: 'pages' }],
};

function pixelsLeftOf({ columns }: SheetModel, end: number): number {
  let pixels = 0;
  for (let at = 0; at < end; at++) if (!columns[at]?.hidden) pixels += columns[at]?.pixels ?? DEFAULT_COLUMN_PIXELS;
  return pixels;
}

function pageWidth(sheet: SheetModel, right: number): PrintSettings {
  const { orientation, scale, area, columnBreaks } = sheet.settings.print ?? {};
  const charts = (sheet.charts ?? []).map(
    ({ column, width }) => pixelsLeftOf(sheet, column) + (width ?? CHART_PIXELS.width),
  );
  const pixels = Math.max(pixelsLeftOf(sheet, right + 1), ...charts);
  if (pixels <= PAGE_PIXELS.portrait || (scale ?? area ?? columnBreaks) !== undefined) return {};
  const turned = orientation ?? 'landscape';
  const isReadable = pixels * SMALLEST_SCALE <= PAGE_PIXELS[turned];
  if (isReadable) return { orientation: turned, fitToPages: { wide: 1 } };
  // The first column tells the rows apart on the pages to the right.
  return { orientation: turned, ...(pixelsLeftOf(sheet, 1) <= MAX_REPEATED_PIXELS && { repeatColumns: 'A:A' }) };
}

/** Enters how a sheet with these tables prints, under the settings that it has. `right` is its last column. */
export function planPrinting(
  sheet: SheetModel,
  tables: readonly { options: SheetOptions; layout: TableLayout }[],
  right: number,
): void {
  const [{ layout }] = tables;
  const { top, header, groups } = layout;
  const isOnlyHeader =
    tables.every((other) => other.layout.top === top) && sheet.tables.every(({ range }) => range.top === top);
  const print: PrintSettings = {
    ...(header && isOnlyHeader && top < MAX_HEADER_ROW && { repeatRows: `${top + 1 - Number(groups)}:${top + 1}` }),
    ...(tables.some(({ options }) => options.theme === 'report') && { footer: PAGE_NUMBERS }),
    ...pageWidth(sheet, right),
    ...withoutUndefined(sheet.settings.print ?? {}),
  };
  if (Object.keys(print).length > 0) sheet.settings = { ...sheet.settings, print };
}
