import { DAY_MS, daySerial, daysInMonth, epochDay } from '../../core/index.js';
import { resolveStyle } from '../style/index.js';
import { type CellDetail, type CellFormat, DecodedCell, FALSE_LEAP_DAY } from './cell.js';

const ISO = /^(?:(\d{4})-(\d\d)-(\d\d))?[T ]?(?:(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?(?:Z|[+-]\d\d:?\d\d)?$/;
const DURATION = /^P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

function daysOf(hours = '0', minutes = '0', seconds = '0'): number {
  return (Number(hours) * 3_600_000 + Number(minutes) * 60_000 + Number(seconds) * 1000) / DAY_MS;
}

/** The serial of an ISO 8601 date, time or duration, without regard to a zone. NaN for anything else. */
export function isoSerial(text: string): number {
  const duration = DURATION.exec(text);
  if (duration && text.length > 2) return Number(duration[1] ?? 0) + daysOf(duration[2], duration[3], duration[4]);
  const match = ISO.exec(text);
  if (!match || !(match[1] || match[4])) return Number.NaN;
  const time = daysOf(match[4], match[5], match[6]);
  // Writers hang a bare time on the day before their first one.
  if (!match[1] || /^1899-12-3[01]/.test(text)) return time;
  if (text.startsWith('1900-02-29')) return FALSE_LEAP_DAY + time;
  const [year, month, day] = [Number(match[1]), Number(match[2]), Number(match[3])];
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return Number.NaN;
  return daySerial(epochDay(year, month, day)) + time;
}

const dated = new WeakMap<CellFormat, Map<string, CellFormat>>();

/** The format itself if it shows dates or times, and else the same style with a number format that does. */
export function datedFormat(format: CellFormat, type: 'date' | 'time', serial: number): CellFormat {
  if (format.kind !== 'number') return format;
  const clock = Number.isInteger(serial) ? '' : ' hh:mm:ss';
  const numberFormat = type === 'date' ? `yyyy-mm-dd${clock}` : serial < 1 ? 'hh:mm:ss' : '[h]:mm:ss';
  const known = dated.get(format) ?? new Map<string, CellFormat>();
  const result = known.get(numberFormat) ?? { style: resolveStyle({ ...format.style, numberFormat }), kind: type };
  dated.set(format, known.set(numberFormat, result));
  return result;
}

/** A date or time that is stored as ISO 8601. One that no cell can hold stays text. */
export function isoCell(
  row: number,
  column: number,
  text: string,
  format: CellFormat,
  detail?: CellDetail,
): DecodedCell {
  const serial = isoSerial(text);
  if (!Number.isFinite(serial) || text.startsWith('1900-02-29'))
    return new DecodedCell(row, column, 'text', text, format, detail);
  const type = serial >= 1 && /^\d{4}-/.test(text) ? 'date' : 'time';
  return new DecodedCell(row, column, type, serial, datedFormat(format, type, serial), detail);
}
