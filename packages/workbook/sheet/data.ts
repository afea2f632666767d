import { type ExportData, SOURCE_OPTION_CHECKS, type SourceOptions, toSource } from '../../../adapters/index.js';
import { isPlainObject, isRecord, RowcastError, shape, withoutUndefined } from '../../core/index.js';
import { headingRows, SHEET_OPTION_CHECKS, type SheetOptions, withTheme } from '../../export/index.js';
import { parseAddress, SHEET_SETTING_CHECKS, type SheetSettings } from '../../sheet/index.js';
import { checkNewTableName } from '../names.js';
import { overlapError, type PlacedData, type SheetState } from '../state/index.js';
import { changeSettings } from './settings.js';

/** The options of a table export, but for the sheet's name. */
export interface DataOptions extends Omit<SheetOptions, 'sheet'>, SourceOptions {}

const { sheet: _, ...DATA_CHECKS } = { ...SHEET_OPTION_CHECKS, ...SOURCE_OPTION_CHECKS };
const checkDataOptions = shape(DATA_CHECKS);

/** How far the table reaches is not known until it is read, but its corner is. */
function checkCorner(sheet: SheetState, options: SheetOptions): void {
  const start = options.startAt ?? { row: headingRows(options), column: 0 };
  const { row, column } = typeof start === 'string' ? parseAddress(start) : start;
  const area = sheet.areas.at(row, column);
  if (area)
    throw overlapError(
      sheet.name,
      'data',
      { top: row, left: column, bottom: row, right: column },
      area.kind,
      area.range,
    );
}

/** A copy that later changes to the caller's objects do not reach. Functions and instances stay what they are. */
function snapshot<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(snapshot) as Value;
  if (!isRecord(value) || !isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, snapshot(item)])) as Value;
}

export function addData(sheet: SheetState, data: ExportData, asked: DataOptions): void {
  const given = withTheme(asked);
  checkDataOptions(given, '');
  if (given.splitBy !== undefined) {
    const message =
      'splitBy makes sheets of its own, and addData fills this one. Use exportQuery, or add a sheet for each value.';
    throw new RowcastError('INVALID_OPTION', message, { sheet: sheet.name });
  }
  const { book } = sheet;
  const entries = Object.entries(withoutUndefined(snapshot(given)));
  const settings: SheetSettings = Object.fromEntries(entries.filter(([key]) => key in SHEET_SETTING_CHECKS));
  const own: DataOptions = Object.fromEntries(entries.filter(([key]) => !(key in SHEET_SETTING_CHECKS)));
  const options: DataOptions = { ...withoutUndefined(book.options), ...own };
  if (isRecord(own.formats)) options.formats = { ...book.options.formats, ...own.formats };
  if (given.converters) options.converters = [...given.converters, ...(book.options.converters ?? [])];
  if (typeof options.table === 'object' && options.table.name) checkNewTableName(book, options.table.name);
  checkCorner(sheet, options);
  const source = toSource(data, options);
  changeSettings(sheet, settings);
  const once =
    ('next' in data && typeof data.next === 'function') || 'readableEnded' in data || data instanceof ReadableStream;
  sheet.data.push({ source, options, once, used: false });
}

/** A sheet's data, for one save. */
export function takeData(sheet: SheetState): PlacedData[] {
  if (sheet.data.some(({ once, used }) => once && used)) {
    throw new RowcastError(
      'INVALID_STATE',
      `The data on "${sheet.name}" is a generator or a stream, which an earlier save has used up. To save twice, give an array.`,
      { sheet: sheet.name },
    );
  }
  for (const placed of sheet.data) placed.used = true;
  return sheet.data;
}
