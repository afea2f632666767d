import { isDeepStrictEqual } from 'node:util';
import {
  type CellRange,
  type ColumnLayout,
  DEFAULT_COLUMN_PIXELS,
  pixelsToWidth,
  resolveColor,
  type SheetModel,
} from '../../../sheet/index.js';
import { paletteIndex, type ReportLoss } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { IGNORE_NUMBER_AS_TEXT, ISF_IGNORED_ERRORS } from '../shared-features.js';
import { beginSubstream, bits, futureRecord, inGroups, record, ref8, u8, u16, u32 } from './fields.js';
import { buttonCount, type FilterDrawing, filterButtonRecords } from './filter-buttons.js';
import { hyperlinkRecords } from './hyperlinks.js';
import { fitRange, XLS_COLUMNS, XLS_ROWS } from './limits.js';
import { pageSetupRecords } from './page-setup.js';
import { protectionRecords } from './protection.js';
import { viewRecords } from './sheet-view.js';
import type { StyleTable } from './style-table.js';

export const DEFAULT_ROW_TWIPS = 300;
const RANGES_PER_RECORD = 1024;

/** A sheet whose cells have been written. */
export interface WrittenSheet {
  model: SheetModel;
  /** The cells in use, if any. */
  bounds: CellRange | undefined;
  rowOutlineLevels: number;
  drawing?: FilterDrawing;
}

/** [MS-XLS] 2.4.53. */
function columnRecord(column: number, layout: ColumnLayout, styles: StyleTable): Buffer {
  const { pixels, hidden, fitted, outlineLevel = 0, collapsed, style = 0 } = layout;
  const width = Math.min(pixelsToWidth(pixels ?? DEFAULT_COLUMN_PIXELS) * 256, 0xffff);
  const flags =
    bits(hidden || pixels === 0, pixels !== undefined, fitted) | (outlineLevel << 8) | (collapsed ? 0x1000 : 0);
  return record(RECORD.ColInfo, u16(column, column, width, styles.xf(style), flags, 0));
}

function gutterRecord(rowLevels: number, columnLevels: number): Buffer {
  const levels = [rowLevels, columnLevels].map((deepest) => deepest && deepest + 1);
  return record(RECORD.Guts, u16(...levels.map((count) => count && count * 12 + 5), ...levels));
}

/** Keeps Excel from putting green triangles on text that looks like numbers. */
function ignoredErrorRecords({ numbersAsText }: SheetModel): Buffer[] {
  const ranges = numbersAsText
    .filter(({ top, left }) => top < XLS_ROWS && left < XLS_COLUMNS)
    .map((range) =>
      ref8({ ...range, bottom: Math.min(range.bottom, XLS_ROWS - 1), right: Math.min(range.right, XLS_COLUMNS - 1) }),
    );
  if (ranges.length === 0) return [];
  const features = inGroups(ranges, RANGES_PER_RECORD).map((group) =>
    // isf, reserved, reserved, cref, cbFeatData, reserved, refs, rgbFeat
    futureRecord(
      RECORD.Feat,
      u16(ISF_IGNORED_ERRORS),
      u8(0),
      u32(0),
      u16(group.length),
      u32(4),
      u16(0),
      ...group,
      u32(IGNORE_NUMBER_AS_TEXT),
    ),
  );
  return [futureRecord(RECORD.FeatHdr, u16(ISF_IGNORED_ERRORS), u8(1), u32(0)), ...features];
}

/** All that comes before a sheet's cells, in the order of [MS-XLS] 2.1.7.20.5. */
export function sheetHead(sheet: WrittenSheet, styles: StyleTable, report: ReportLoss): Buffer {
  const { model, bounds, drawing } = sheet;
  const { print = {} } = model.settings;
  const columns = model.columns.slice(0, XLS_COLUMNS);
  // A span that only runs on past the format's last column, such as A:XFD, loses nothing.
  if (
    model.columns.slice(XLS_COLUMNS).some((layout) => layout && !isDeepStrictEqual(layout, columns[XLS_COLUMNS - 1]))
  ) {
    report('column', 'the settings of a column past IV', { sheet: model.name });
  }
  const { top, left, bottom, right } = bounds ?? { top: 0, left: 0, bottom: -1, right: -1 };
  return Buffer.concat([
    beginSubstream('sheet'),
    record(RECORD.CalcMode, u16(1)),
    record(RECORD.CalcRefMode, u16(1)),
    record(RECORD.PrintRowCol, u16(bits(print.headings))),
    record(RECORD.PrintGrid, u16(bits(print.gridlines))),
    record(RECORD.GridSet, u16(1)),
    gutterRecord(sheet.rowOutlineLevels, Math.max(0, ...Array.from(columns, (layout) => layout?.outlineLevel ?? 0))),
    record(RECORD.DefaultRowHeight, u16(0, DEFAULT_ROW_TWIPS)),
    // Excel's defaults, and fFitToPage.
    record(RECORD.WsBool, u16(0x04c1 | (print.fitToPages ? 0x0100 : 0))),
    ...pageSetupRecords(model, report),
    ...protectionRecords(model.settings).before,
    record(RECORD.DefColWidth, u16(8)),
    ...columns.flatMap((layout, column) => (layout ? [columnRecord(column, layout, styles)] : [])),
    ...(drawing ? [record(RECORD.AutoFilterInfo, u16(buttonCount(drawing)))] : []),
    record(RECORD.Dimensions, u32(top, bottom + 1), u16(left, right + 1, 0)),
  ]);
}

/** All that follows them. */
export function sheetTail(
  { model, drawing }: WrittenSheet,
  selected: boolean,
  active: boolean,
  report: ReportLoss,
): Buffer {
  const { tabColor } = model.settings;
  const merges = model.merges.map((range) => ref8(fitRange(model.name, range)));
  return Buffer.concat([
    ...(drawing ? filterButtonRecords(drawing) : []),
    ...viewRecords(model, selected, active),
    ...inGroups(merges, RANGES_PER_RECORD).map((group) => record(RECORD.MergeCells, u16(group.length), ...group)),
    ...hyperlinkRecords(model, report),
    ...(tabColor ? [futureRecord(RECORD.SheetExt, u32(0x14, paletteIndex(resolveColor(tabColor))))] : []),
    ...protectionRecords(model.settings).after,
    ...ignoredErrorRecords(model),
    record(RECORD.EOF),
  ]);
}
