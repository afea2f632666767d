import { describeValue, MAX_SHEET_NAME_LENGTH, RowcastError } from '../core/index.js';
import { looksLikeReference } from './references.js';

const MAX_NAME_LENGTH = 255;
const NOT_IN_SHEET_NAMES = /[[\]:*?/\\\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** The first `length` UTF-16 units, or one fewer where the cut would split a surrogate pair. */
export function cutText(text: string, length: number): string {
  if (text.length <= length) return text;
  return text.slice(0, (text.charCodeAt(length - 1) & 0xfc00) === 0xd800 ? length - 1 : length);
}

function sheetNameFault(name: string): string | undefined {
  if (typeof name !== 'string' || name === '') return 'it needs at least one character';
  if (name.length > MAX_SHEET_NAME_LENGTH)
    return `it has ${name.length} characters, and the most is ${MAX_SHEET_NAME_LENGTH}`;
  if (name.search(NOT_IN_SHEET_NAMES) >= 0) return 'it may hold no control character and none of [ ] : * ? / \\';
  if (/^'|'$/.test(name)) return 'it may not start or end with an apostrophe';
  if (name.toLowerCase() === 'history') return 'Excel keeps that name for itself';
  return undefined;
}

export function checkSheetName(name: string): void {
  const fault = sheetNameFault(name);
  if (fault) throw new RowcastError('INVALID_NAME', `${describeValue(name)} cannot name a sheet: ${fault}.`);
}

/** The nearest legal sheet name. */
export function cleanSheetName(name: string): string {
  const legal = name.replace(NOT_IN_SHEET_NAMES, '_').replace(/^'+/, '');
  const clean = cutText(legal, MAX_SHEET_NAME_LENGTH).replace(/'+$/, '');
  return clean.toLowerCase() === 'history' ? `${clean}_` : clean || 'Sheet1';
}

/** Tables and defined names follow the same rules. */
export function checkRangeName(name: string, what: 'table' | 'range'): void {
  const legal = typeof name === 'string' && /^[\p{L}_\\][\p{L}\p{Nd}_.\\]*$/u.test(name);
  if (legal && name.length <= MAX_NAME_LENGTH && !looksLikeReference(name) && !/^(?:true|false)$/i.test(name)) return;
  throw new RowcastError(
    'INVALID_NAME',
    `${describeValue(name)} cannot name a ${what}. Start with a letter or _, continue with at most ${MAX_NAME_LENGTH - 1} ` +
      'letters, digits, _ or dots, and avoid anything that reads as a cell address, TRUE or FALSE.',
  );
}

/** The nearest legal table name. */
export function cleanTableName(name: string): string {
  const clean = cutText(name.replace(/[^\p{L}\p{Nd}_.]+/gu, '_'), MAX_NAME_LENGTH - 10);
  return /^[\p{L}_]/u.test(clean) && !looksLikeReference(clean) && !/^(?:true|false)$/i.test(clean)
    ? clean
    : `_${clean}`;
}

/** Excel compares the names of sheets, tables, columns and ranges without regard to case. */
export function sameName(a: string | undefined, b: string | undefined): boolean {
  return a === b || a?.toLowerCase() === b?.toLowerCase();
}

/** Names that must differ, ignoring case. */
export class NameSet {
  readonly #taken: Set<string>;

  constructor(names: Iterable<string> = []) {
    this.#taken = new Set(Array.from(names, (name) => name.toLowerCase()));
  }

  has(name: string): boolean {
    return this.#taken.has(name.toLowerCase());
  }

  /** Takes the name, or the first free one of `name (2)`, `name (3)`..., shortened to `maxLength`. */
  claim(name: string, maxLength = Infinity, suffix = (number: number): string => ` (${number})`): string {
    let free = cutText(name, maxLength);
    for (let number = 2; this.has(free); number++) {
      free = cutText(name, maxLength - suffix(number).length) + suffix(number);
    }
    this.#taken.add(free.toLowerCase());
    return free;
  }
}
