import { describeValue, invalidOption, RowcastError } from '../../core/index.js';

/** Excel's code for a letter that stands one, two, three or four times. */
const FIELDS: Readonly<Record<string, readonly string[]>> = {
  y: ['yyyy', 'yy', 'yyyy', 'yyyy'],
  M: ['m', 'mm', 'mmm', 'mmmm', 'mmmmm'],
  d: ['d', 'dd', 'ddd', 'dddd'],
  E: ['ddd', 'ddd', 'ddd', 'dddd'],
  H: ['h', 'hh'],
  h: ['h', 'hh'],
  m: ['m', 'mm'],
  s: ['s', 'ss'],
  S: ['0', '00', '000'],
  a: ['AM/PM', 'AM/PM', 'AM/PM'],
};

/** What Excel would show differently, judged by the order of the pattern's field letters. */
const MISREADINGS: readonly (readonly [RegExp, string])[] = [
  [/^[^a]*h[^a]*$/, 'a 12-hour clock needs "a" for AM or PM; use HH for 24 hours'],
  [/H.*a|a.*H/, 'AM or PM needs the 12-hour hh'],
  [/(?<![Hh])m(?!s)/, 'minutes must follow hours or precede seconds; use MM for months'],
  [/[Hh]M|Ms/, 'a month in digits after hours or before seconds is taken for minutes; use mm for minutes'],
];

function literal(text: string): string {
  return /^[-/:., ]*$/.test(text) ? text : `"${text.replaceAll('"', '"\\""')}"`;
}

/**
 * Excel's number format for a Unicode date pattern, as Java, date-fns and Luxon spell them.
 *
 * @example dateFormat('yyyy-MM-dd HH:mm') // 'yyyy-mm-dd hh:mm'
 */
export function dateFormat(pattern: string): string {
  if (typeof pattern !== 'string' || pattern === '')
    invalidOption('A date pattern', 'text such as yyyy-MM-dd', pattern);
  const refuse = (why: string): never => {
    throw new RowcastError('INVALID_OPTION', `Excel cannot show the date pattern ${describeValue(pattern)}: ${why}.`);
  };
  let code = '';
  let order = '';
  for (const [token, letter, quoted] of pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|[^a-zA-Z']+|'/g)) {
    if (token === "'") refuse('a quote is not closed');
    if (letter === undefined) {
      code += literal(quoted === undefined ? token : quoted.replaceAll("''", "'") || "'");
      continue;
    }
    if (letter === 'S' && !code.endsWith('s.')) refuse('a fraction must follow seconds and a point, as in ss.SSS');
    code +=
      FIELDS[letter]?.[token.length - 1] ??
      refuse(`it has no ${token}. Use y, M, d, E, H, h, m, s, S and a, and put other letters in single quotes`);
    // A month's name is never taken for minutes.
    order += letter === 'M' && token.length > 2 ? 'N' : letter;
  }
  for (const [misreading, why] of MISREADINGS) if (misreading.test(order)) refuse(why);
  return code;
}
