import { deferred } from '../../core/index.js';

/** The text that Excel shows for a value in a number format. Dates are serials. */
export function displayText(value: number | string | boolean, numberFormat: string): string {
  const { format } = deferred.numfmt();
  return format(numberFormat, value, { throws: false, invalid: String(value), dateSpanLarge: false, nbsp: false });
}

/** What a format shows a number as. `time` is elapsed time, or a time without a date. */
export function formatKind(numberFormat: string): 'number' | 'date' | 'time' | 'text' {
  const { type, isDate, isText } = deferred.numfmt().getFormatInfo(numberFormat);
  if (!isDate) return isText ? 'text' : 'number';
  return type === 'time' || /\[(?:h+|m+|s+)\]/i.test(numberFormat) ? 'time' : 'date';
}
