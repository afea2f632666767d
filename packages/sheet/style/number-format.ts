import { type Check, deferred, describeValue, invalidOption, RowcastError, suggest } from '../../core/index.js';

const MAX_FORMAT_LENGTH = 255;

/** The formats that a file may use by id alone, as Excel shows them in the United States. */
export const BUILT_IN_FORMATS: ReadonlyMap<number, string> = new Map([
  [0, 'General'],
  [1, '0'],
  [2, '0.00'],
  [3, '#,##0'],
  [4, '#,##0.00'],
  [5, '"$"#,##0_);\\("$"#,##0\\)'],
  [6, '"$"#,##0_);[Red]\\("$"#,##0\\)'],
  [7, '"$"#,##0.00_);\\("$"#,##0.00\\)'],
  [8, '"$"#,##0.00_);[Red]\\("$"#,##0.00\\)'],
  [9, '0%'],
  [10, '0.00%'],
  [11, '0.00E+00'],
  [12, '# ?/?'],
  [13, '# ??/??'],
  [14, 'm/d/yyyy'],
  [15, 'd-mmm-yy'],
  [16, 'd-mmm'],
  [17, 'mmm-yy'],
  [18, 'h:mm AM/PM'],
  [19, 'h:mm:ss AM/PM'],
  [20, 'h:mm'],
  [21, 'h:mm:ss'],
  [22, 'm/d/yyyy h:mm'],
  [37, '#,##0_);(#,##0)'],
  [38, '#,##0_);[Red](#,##0)'],
  [39, '#,##0.00_);(#,##0.00)'],
  [40, '#,##0.00_);[Red](#,##0.00)'],
  [41, '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_);_(@_)'],
  [42, '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_);_(@_)'],
  [43, '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)'],
  [44, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'],
  [45, 'mm:ss'],
  [46, '[h]:mm:ss'],
  [47, 'mm:ss.0'],
  [48, '##0.0E+0'],
  [49, '@'],
]);

// Excel shows the ids of currency formats in the reader's own currency, so dollars are always spelled out.
const IDS: ReadonlyMap<string, number> = new Map(
  [...BUILT_IN_FORMATS].filter(([, code]) => !code.includes('$')).map(([id, code]) => [code, id]),
);

/** The id that a file may store instead of this code. */
export function builtInFormatId(code: string): number | undefined {
  return IDS.get(code);
}

const EURO = '[$€-2]\\ #,##0.00_);[Red]\\([$€-2]\\ #,##0.00\\)';

const NAMED: Readonly<Record<string, string | number>> = {
  general: 0,
  'general number': 0,
  fixed: 2,
  standard: 4,
  currency: 8,
  euro: EURO,
  'euro currency': EURO,
  percent: 10,
  scientific: 11,
  text: 49,
  'general date': 22,
  'short date': 14,
  'medium date': 15,
  'long date': '[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy',
  'short time': 20,
  'medium time': 18,
  'long time': 19,
  'yes/no': '"Yes";"Yes";"No"',
  'true/false': '"True";"True";"False"',
  'on/off': '"On";"On";"Off"',
};

const spelling = (name: string): string => name.toLowerCase().replace(/[ /]/g, '');
const BY_SPELLING = new Map(Object.entries(NAMED).map(([name, format]) => [spelling(name), format]));

function toCode(given: unknown, name: string): string {
  const format = typeof given === 'string' ? (BY_SPELLING.get(spelling(given)) ?? given) : given;
  if (typeof format === 'number') {
    return BUILT_IN_FORMATS.get(format) ?? invalidOption(name, 'a built-in id from 0 to 22 or 37 to 49', format);
  }
  if (typeof format !== 'string' || format === '' || format.length > MAX_FORMAT_LENGTH) {
    invalidOption(name, `a format code of 1 to ${MAX_FORMAT_LENGTH} characters, a built-in id or a name`, format);
  }
  // A bare word is a code only if all its letters stand for parts of a date.
  const word =
    /^[a-z][a-z /]+$/i.test(format) && /[^dmyhsegb /]/i.test(format.replace(/am\/pm|a\/p|a{3,}|general/gi, ''));
  if (!word && deferred.numfmt().isValidFormat(format)) return format;
  const remedy = word ? suggest(format, Object.keys(NAMED)) : ' Close every quote and bracket, and quote literal text.';
  throw new RowcastError('INVALID_OPTION', `${name} cannot be ${describeValue(format)}.${remedy}`);
}

export const checkNumberFormat: Check = (value, name) => void toCode(value, name);

/** The format code for a code, a built-in id or a name. */
export function resolveNumberFormat(format: string | number): string {
  return toCode(format, 'A number format');
}
