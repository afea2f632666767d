import {
  type Check,
  type Checks,
  clockSerial,
  DAY_MS,
  daysInMonth,
  epochDay,
  invalidOption,
  isDate,
  isRecord,
  RowcastError,
  shape,
} from '../../core/index.js';
import { normalizeFormula, tokenize } from '../formula/index.js';

/** A value that Excel works out, such as `{ formula: '$B$1' }`. References are relative to the range's top left cell. */
export interface Calculated {
  formula: string;
}

/** Give exactly one. `between` includes its ends. */
export interface Comparison<T> {
  equalTo?: T | Calculated;
  notEqualTo?: T | Calculated;
  greaterThan?: T | Calculated;
  atLeast?: T | Calculated;
  lessThan?: T | Calculated;
  atMost?: T | Calculated;
  between?: readonly [T | Calculated, T | Calculated];
  notBetween?: readonly [T | Calculated, T | Calculated];
}

/** Excel's name for each comparison. */
export const COMPARISON_OPERATORS = {
  equalTo: 'equal',
  notEqualTo: 'notEqual',
  greaterThan: 'greaterThan',
  atLeast: 'greaterThanOrEqual',
  lessThan: 'lessThan',
  atMost: 'lessThanOrEqual',
  between: 'between',
  notBetween: 'notBetween',
} as const;

/** A `Check` that also gives the formula as `normalizeFormula` spells it. */
export function checkFormulaText(value: unknown, name: string): string {
  if (typeof value !== 'string') invalidOption(name, 'a formula as a string', value);
  const formula = normalizeFormula(value);
  if (!tokenize(formula).some(({ text }) => text === '{')) return formula;
  const message = `Excel takes no array constant in a rule, and ${name} has one. Write its values to cells, and refer to those.`;
  throw new RowcastError('INVALID_FORMULA', message);
}

/** `{ formula }`, or whatever `check` accepts. */
export function calculatedOr(check: Check): Check {
  const calculated = shape({ formula: checkFormulaText }, ['formula']);
  return (value, name) => (isRecord(value) && !isDate(value) ? calculated : check)(value, name);
}

export function comparisonChecks(checkValue: Check): Checks<Comparison<unknown>> {
  const one = calculatedOr(checkValue);
  const two: Check = (value, name) => {
    if (!Array.isArray(value) || value.length !== 2) invalidOption(name, 'an array of two values', value);
    for (const end of [0, 1]) one(value[end], `${name}[${end}]`);
    const [low, high] = value.map((end) => (typeof end === 'number' ? end : serialOf(end)));
    if (low > high) throw new RowcastError('INVALID_OPTION', `${name} must give the lower value first.`);
  };
  return {
    equalTo: one,
    notEqualTo: one,
    greaterThan: one,
    atLeast: one,
    lessThan: one,
    atMost: one,
    between: two,
    notBetween: two,
  };
}

const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](.+?)Z?)?$/;
const ISO_TIME = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;

/** The serial of a `Date`'s UTC clock time, of an ISO date or of a time of day. NaN for anything else. */
export function serialOf(value: unknown): number {
  if (isDate(value)) return clockSerial(value.getTime());
  if (typeof value !== 'string') return Number.NaN;
  const time = ISO_TIME.exec(value);
  if (time) return (Number(time[1]) * 3600 + Number(time[2]) * 60 + Number(time[3] ?? 0)) / 86_400;
  const date = ISO_DATE.exec(value);
  if (!date) return Number.NaN;
  const [year, month, day] = date.slice(1, 4).map(Number);
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return Number.NaN;
  return clockSerial(epochDay(year, month, day) * DAY_MS) + (date[4] ? serialOf(date[4]) : 0);
}
