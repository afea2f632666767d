import {
  type ColumnLayout,
  DEFAULT_COLUMN_PIXELS,
  DEFAULT_ROW_PIXELS,
  formatRange,
  POINTS_PER_PIXEL,
  pixelsToWidth,
  resolveColor,
  type SheetModel,
  type StyleId,
} from '../../../../sheet/index.js';
import { argb, attributeText, element, NAMESPACES, optional, startTag, whenTrue } from '../markup.js';
import { sheetViewsXml } from './sheet-view.js';

export interface HeadOptions {
  /** Whether the sheet's tab is selected. */
  selected: boolean;
  /** A style's index in the file, where that is not its id. */
  styleIndex?(style: StyleId): number;
}

function columnAttributes(layout: ColumnLayout, { styleIndex = (id) => id }: HeadOptions): string {
  const { pixels, fitted, style, hidden, outlineLevel, collapsed } = layout;
  if (pixels === undefined && !style && !hidden && !outlineLevel && !collapsed) return '';
  return attributeText({
    // Excel takes a missing width for zero.
    width: pixelsToWidth(pixels ?? DEFAULT_COLUMN_PIXELS),
    style: style ? styleIndex(style) : undefined,
    hidden: whenTrue(hidden || pixels === 0),
    bestFit: whenTrue(fitted),
    customWidth: whenTrue(pixels !== undefined),
    outlineLevel: outlineLevel || undefined,
    collapsed: whenTrue(collapsed),
  });
}

/** The `<col>` elements. Neighbours that are alike share one, but for fitted ones: readers look widths up by letter. */
export function* columnElements(columns: SheetModel['columns'], options: HeadOptions): Generator<string> {
  const textOf = (column: number): string => (columns[column] ? columnAttributes(columns[column], options) : '');
  for (let first = 0; first < columns.length; ) {
    const text = textOf(first);
    let end = first + 1;
    while (end < columns.length && !columns[end]?.fitted && textOf(end) === text) end++;
    if (text) yield `<col min="${first + 1}" max="${end}"${text}/>`;
    first = end;
  }
}

/** A worksheet up to its first row. */
export function* sheetHead(sheet: SheetModel, options: HeadOptions): Generator<string> {
  const { tabColor, print } = sheet.settings;
  yield startTag('worksheet', { xmlns: NAMESPACES.main, 'xmlns:r': NAMESPACES.relationships });
  yield optional(
    'sheetPr',
    {},
    tabColor && element('tabColor', { rgb: argb(resolveColor(tabColor)) }),
    print?.fitToPages && element('pageSetUpPr', { fitToPage: true }),
  );
  if (sheet.bounds) yield element('dimension', { ref: formatRange(sheet.bounds) });
  yield sheetViewsXml(sheet, options.selected);
  // Rows without a height of their own must stay free to grow with wrapped text, so there is no customHeight here.
  yield element('sheetFormatPr', {
    defaultRowHeight: DEFAULT_ROW_PIXELS * POINTS_PER_PIXEL,
    outlineLevelRow: sheet.rowOutlineLevels || undefined,
    outlineLevelCol: sheet.columns.reduce((most, column) => Math.max(most, column?.outlineLevel ?? 0), 0) || undefined,
  });
  let any = false;
  for (const column of columnElements(sheet.columns, options)) {
    yield any ? column : `<cols>${column}`;
    any = true;
  }
  yield any ? '</cols><sheetData>' : '<sheetData>';
}
