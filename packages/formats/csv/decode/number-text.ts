import { MAX_SIGNIFICANT_DIGITS } from '../../../core/index.js';

/** A field as a number, a date's serial or a number of days, with the format that shows it as it was written. */
export interface Reading {
  value: number;
  numberFormat: string;
  /** Set for a bare decimal without a trailing zero, which General shows just as well. */
  places?: number;
  /** Its currency or percent sign. */
  unit?: string;
  /** Whether it is a bare decimal that ends in a zero. */
  padded?: boolean;
}

function numberPattern(point: string, group: string): RegExp {
  const whole = String.raw`0|[1-9]\d*|[1-9]\d{0,2}(?:[${group}'’\u00a0\u202f]\d{3})+|[1-9]\d{0,2}(?: \d{3})+(?=[${point}])|[1-9]\d{0,2} \d{3}`;
  return new RegExp(
    String.raw`^([-−]?)([$€£¥]\s?)?(-?)(${whole}|(?=[${point}]))(?:[${point}](\d+))?([eE][+-]?\d{1,3})?(\s?[%$€£¥])?(-?)$`,
  );
}

const PATTERNS = { '.': numberPattern('.', ','), ',': numberPattern(',', '.') };
const SHORT_INTEGER = /^(?:0|-?[1-9]\d{0,10})$/;
const MAX_LENGTH = 400;
/** General turns longer numbers into powers of ten, or rounds them. */
const GENERAL_DIGITS = 11;

/** Only what a number keeps whole: no leading zero or plus sign, and no more digits than it holds. */
export function readNumber(text: string, decimal: '.' | ','): Reading | undefined {
  if (SHORT_INTEGER.test(text)) return { value: Number(text), numberFormat: 'General' };
  if (text.length > MAX_LENGTH) return undefined;
  const bracketed = text.startsWith('(') && text.endsWith(')');
  const match = PATTERNS[decimal].exec(bracketed ? text.slice(1, -1) : text);
  if (!match) return undefined;
  const [, sign, before = '', lateSign, grouped, fraction = '', exponent = '', after = '', lastSign] = match;
  const whole = grouped.replace(/\D/g, '');
  const signs = Number(bracketed) + sign.length + lateSign.length + lastSign.length;
  // 12E3 is more often an article's code than a number, and (1) or 1- a note than a debt.
  const doubtful =
    (/^.\d/.test(exponent) && !fraction) ||
    ((bracketed || lastSign !== '') && !fraction && !before && whole === grouped);
  if (whole + fraction === '' || signs > 1 || (before && after) || doubtful) return undefined;
  const percent = after.endsWith('%');
  const power = Number(exponent.slice(1)) - (percent ? 2 : 0);
  const size = Number(`${whole || 0}.${fraction || 0}e${power}`);
  const digits = (whole + fraction.replace(/0+$/, '')).replace(/^0+/, '');
  // A double that was printed in full has up to 17 digits, and reads back as itself.
  const printed = (fraction !== '' || exponent !== '') && size.toExponential().replace(/\.|e.*/g, '') === digits;
  if ((digits.length > MAX_SIGNIFICANT_DIGITS && !printed) || !Number.isFinite(size) || (size === 0 && digits !== ''))
    return undefined;
  const value = signs === 0 || size === 0 ? size : -size;
  if (exponent) return { value, numberFormat: 'General' };
  const code = (whole === grouped ? '0' : '#,##0') + (fraction && `.${'0'.repeat(Math.min(fraction.length, 30))}`);
  const shown = (before && `"${before}"`) + code + (percent ? '%' : after && `"${after}"`);
  const bare =
    shown === code &&
    whole === grouped &&
    !fraction.endsWith('0') &&
    (fraction !== '' || whole.length <= GENERAL_DIGITS);
  return {
    value,
    numberFormat: bracketed ? `${shown};(${shown})` : shown,
    places: bare ? fraction.length : undefined,
    unit: (before || after).trim() || undefined,
    padded: shown === code && whole === grouped && fraction.endsWith('0'),
  };
}
