import { type Check, DAY_MS, describeValue, invalidOption, RowcastError } from '../../../core/index.js';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export interface Moment {
  /** Days since 1970-01-01. */
  day: number;
  milliseconds: number;
  nanoseconds: number;
  /** Absent where the value has no zone. */
  offsetMs?: number;
}

/** `clock` is a `Date` whose UTC fields show the moment's clock. `width` is how often the letter stands. */
type Field = (clock: Date, width: number, moment: Moment) => string;

const padded = (value: number, width: number): string => String(value).padStart(width, '0');
const name = (full: string, width: number): string => (width === 4 ? full : full.slice(0, width === 5 ? 1 : 3));
const weekday: Field = (clock, width) => name(WEEKDAYS[clock.getUTCDay()], width);

function offset(offsetMs: number, width: number): string {
  const minutes = Math.round(Math.abs(offsetMs) / 60_000);
  const rest = width === 1 && minutes % 60 === 0 ? '' : `${width === 3 ? ':' : ''}${padded(minutes % 60, 2)}`;
  return `${offsetMs < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60), 2)}${rest}`;
}

/** The letters of `dateFormat()`, and the offsets, which no number format has. Each with the most times it may stand. */
const FIELDS: Readonly<Record<string, readonly [most: number, spell: Field]>> = {
  y: [4, (clock, width) => (width === 2 ? padded(clock.getUTCFullYear() % 100, 2) : padded(clock.getUTCFullYear(), 4))],
  M: [
    5,
    (clock, width) => (width > 2 ? name(MONTHS[clock.getUTCMonth()], width) : padded(clock.getUTCMonth() + 1, width)),
  ],
  d: [4, (clock, width, moment) => (width > 2 ? weekday(clock, width, moment) : padded(clock.getUTCDate(), width))],
  E: [4, weekday],
  H: [2, (clock, width) => padded(clock.getUTCHours(), width)],
  h: [2, (clock, width) => padded(clock.getUTCHours() % 12 || 12, width)],
  m: [2, (clock, width) => padded(clock.getUTCMinutes(), width)],
  s: [2, (clock, width) => padded(clock.getUTCSeconds(), width)],
  S: [9, (clock, width, { nanoseconds }) => padded(clock.getUTCMilliseconds() * 1e6 + nanoseconds, 9).slice(0, width)],
  a: [3, (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM')],
  X: [3, (_, width, { offsetMs }) => (offsetMs === undefined ? '' : offsetMs === 0 ? 'Z' : offset(offsetMs, width))],
  x: [3, (_, width, { offsetMs }) => (offsetMs === undefined ? '' : offset(offsetMs, width))],
};

/** Likely mistakes, judged by the order of the pattern's field letters. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^[^yMdEHhms]*$/, 'it has no field of a date or a time'],
  [/(?<![Hh])m/, 'mm is minutes, which must follow hours; use MM for months'],
  [/[Hh]Ms|^[^m]*M[^m]*[Hh]M[^m]*$/, 'MM is the month; use mm for minutes'],
  [/(?<!s)S/, 'S is a fraction, which must follow seconds; use ss for seconds'],
  [/^[^a]*h[^a]*$/, 'a 12-hour clock needs "a" for AM or PM; use HH for 24 hours'],
];

export interface DateSpeller {
  spell(moment: Moment): string;
  hasOffset: boolean;
}

/** Compiles a Unicode date pattern. `option` names it in errors. */
export function dateSpeller(pattern: string, option: string): DateSpeller {
  const refuse = (why: string): never => {
    throw new RowcastError('INVALID_OPTION', `${option} cannot be ${describeValue(pattern)}: ${why}.`);
  };
  const parts: ((clock: Date, moment: Moment) => string)[] = [];
  let order = '';
  for (const [token, letter, quoted] of pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|[^a-zA-Z']+|'/g)) {
    if (token === "'") refuse('a quote is not closed');
    if (letter === undefined) {
      const text = quoted === undefined ? token : quoted.replaceAll("''", "'") || "'";
      parts.push(() => text);
      continue;
    }
    const [most, field] = FIELDS[letter] ?? [0];
    if (token.length > most) {
      refuse(`there is no ${token}. Write a pattern such as dd.MM.yyyy HH:mm:ss, with other letters in single quotes`);
    }
    parts.push((clock, moment) => field(clock, token.length, moment));
    order += letter;
  }
  for (const [mistake, why] of MISTAKES) if (mistake.test(order)) refuse(why);
  const clock = new Date(0);
  return {
    hasOffset: /x/i.test(order),
    spell(moment) {
      clock.setTime(moment.day * DAY_MS + moment.milliseconds);
      let text = '';
      for (const part of parts) text += part(clock, moment);
      return text;
    },
  };
}

export const checkDatePattern: Check = (pattern, option) => {
  if (typeof pattern !== 'string') invalidOption(option, 'a date pattern such as dd.MM.yyyy', pattern);
  dateSpeller(pattern, option);
};
