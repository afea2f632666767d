import { DAY_MS, daySerial, daysInMonth, epochDay } from '../../../core/index.js';
import type { Reading } from './number-text.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME = /^(\d{1,4}):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,3})0*)?)?(?:\s?([ap])\.?m\.?)?$/i;
const DATE_AND_TIME = /^(.*?\d)(?:(?:T|,?\s+)(\d{1,2}:.*?)(?:Z| ?UTC|\+00(?::?00)?)?)?$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)[- ]([a-z]{3,9})\.?[- ](\d{4})$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})$/i;
/** Excel takes two-digit years below this for 20xx. */
const PIVOT_YEAR = 30;

/** A time of day or a duration, unless it is finer than a millisecond. */
export function readTime(text: string): Reading | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, hourText, minutes, seconds, fraction, half] = match;
  if (half && (Number(hourText) < 1 || Number(hourText) > 12)) return undefined;
  const hours = half ? (Number(hourText) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hourText);
  const milliseconds =
    ((hours * 60 + Number(minutes)) * 60 + Number(seconds ?? 0)) * 1000 + Number((fraction ?? '').padEnd(3, '0'));
  const numberFormat = `${hours > 23 ? '[h]' : 'hh'}:mm${seconds ? ':ss' : ''}${fraction ? '.000' : ''}`;
  return { value: milliseconds / DAY_MS, numberFormat };
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function partsOf(text: string, order: 'dmy' | 'mdy'): [year: number, month: number, day: number] | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) return [Number(match[1]), Number(match[3]), Number(match[4])];
  match = YEAR_LAST.exec(text);
  if (match) {
    const [first, second, year] = [Number(match[1]), Number(match[3]), Number(match[4])];
    const century = match[4].length === 4 ? 0 : year < PIVOT_YEAR ? 2000 : 1900;
    return order === 'dmy' ? [century + year, second, first] : [century + year, first, second];
  }
  match = DAY_THEN_NAME.exec(text);
  if (match) return [Number(match[3]), monthNamed(match[2]), Number(match[1])];
  match = NAME_THEN_DAY.exec(text);
  return match ? [Number(match[3]), monthNamed(match[1]), Number(match[2])] : undefined;
}

/** A date from 1900 to 9999, with or without a time. One with an offset from UTC is none, since a cell would lose that. */
export function readDate(text: string, order: 'dmy' | 'mdy'): Reading | undefined {
  const match = text.length <= 50 ? DATE_AND_TIME.exec(text) : null;
  const parts = match ? partsOf(match[1], order) : undefined;
  if (!match || !parts) return undefined;
  const [year, month, day] = parts;
  const serial =
    month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month)
      ? daySerial(epochDay(year, month, day))
      : Number.NaN;
  if (Number.isNaN(serial)) return undefined;
  if (match[2] === undefined) return { value: serial, numberFormat: 'yyyy-mm-dd' };
  const time = readTime(match[2]);
  return time && time.value < 1
    ? { value: serial + time.value, numberFormat: `yyyy-mm-dd ${time.numberFormat}` }
    : undefined;
}

/** `01/02/03` leaves open its century, and even which part is the year. */
export function hasShortYear(text: string): boolean {
  return /^\d\d?[-/.]\d\d?[-/.]\d\d(?!\d)/.test(text);
}
