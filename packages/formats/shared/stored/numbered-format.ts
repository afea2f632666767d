import { BUILT_IN_FORMATS, type CellFormat, type ResolvedStyle } from '../../../sheet/index.js';
import { storedFormat } from './stored-style.js';

// The ids that depend on the locale are those of ECMA-376 part 1, 18.8.30.

/** These are dates in Japanese and Korean Excel and times in Chinese, and a file does not say which it came from. */
const DATE_OR_TIME = [34, 35, 52, 53, 55, 56];
/** Each Thai format is a common one in Thai digits. */
const THAI_IDS: Readonly<Record<number, number>> = {
  59: 1,
  60: 2,
  61: 3,
  62: 4,
  67: 9,
  68: 10,
  69: 12,
  70: 13,
  75: 20,
  76: 21,
  78: 45,
  79: 46,
  80: 47,
};
const THAI_LETTERS: Readonly<Record<string, string>> = { ว: 'd', ด: 'm', ป: 'y', ช: 'h', น: 'm', ท: 's' };
const TIME = 'h:mm:ss';

/** Those that depend on an East Asian or Thai locale get the nearest neutral code. */
function builtInCode(id: number): string | undefined {
  const known = BUILT_IN_FORMATS.get(THAI_IDS[id] ?? id);
  if (known !== undefined) return known;
  if (id === 32 || id === 33) return TIME;
  if (id === 77) return 'yyyy-mm-dd h:mm';
  return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81) ? 'yyyy-mm-dd' : undefined;
}

/** Thai Excel has letters of its own for the parts of a date. */
function withLatinLetters(code: string): string {
  return /^(?:[วดปชนท\s/:.,\\[\]0-]|;@)+$/.test(code)
    ? code.replace(/./g, (letter) => THAI_LETTERS[letter] ?? letter)
    : code;
}

/** A style of XLSX or XLS, whose number format has an id. `code` is the file's own for that id, if it has one. */
export function numberedFormat(style: ResolvedStyle, id: number, code: string | undefined): CellFormat {
  if (code) return storedFormat({ ...style, numberFormat: withLatinLetters(code) });
  const format = storedFormat({ ...style, numberFormat: builtInCode(id) });
  return DATE_OR_TIME.includes(id) ? { ...format, timeOfDay: storedFormat({ ...style, numberFormat: TIME }) } : format;
}
