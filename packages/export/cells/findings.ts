import {
  describeValue,
  MAX_SIGNIFICANT_DIGITS,
  MAX_TEXT_LENGTH,
  optionName,
  type WarningCode,
  type Warnings,
} from '../../core/index.js';
import type { Vector } from '../../table/index.js';

const MESSAGES = {
  VALUE_AS_TEXT: (value) => `${value} is a value that Excel cannot store as its type, so it was written as text.`,
  LONG_NUMBERS_AS_TEXT: (value) =>
    `${value} has more than Excel's ${MAX_SIGNIFICANT_DIGITS} digits, so the column is written as text. With ${optionName('lookahead: n')}, only the long values after row n become text. To round them instead, set ${optionName("longNumbers: 'number'")}.`,
  NUMBER_ROUNDED: (value) =>
    `${value} is rounded to Excel's ${MAX_SIGNIFICANT_DIGITS} digits. Round it in the query, or give the column ${optionName("the type 'text'")}.`,
  TIME_CUT: (value) =>
    `${value} is cut to the millisecond, Excel's finest unit. ${optionName("The type 'text'")} keeps every digit.`,
  TEXT_OVERFLOWED: (value) =>
    `${value} is cut at Excel's ${MAX_TEXT_LENGTH} characters. The whole text is on the sheet "Long text".`,
  TEXT_TRUNCATED: (value) =>
    `${value} is cut at Excel's ${MAX_TEXT_LENGTH} characters. ${optionName("longText: 'overflow'")} keeps the rest.`,
  CHARACTER_REPLACED: (value) => `${value} held half of a surrogate pair, which is replaced by U+FFFD.`,
  COLUMN_RETYPED: (value) => `${value} is neither 0 nor 1, so the column holds numbers instead of booleans.`,
} satisfies Partial<Record<WarningCode, (value: string) => string>>;

export type FindingCode = keyof typeof MESSAGES;

/** Counts what happened to one column's values. It is held back until the plan says whether it matters. */
export class Findings {
  readonly #found = new Map<FindingCode, { count: number; row: number; value: string }>();

  note(code: FindingCode, row: number, bytes: Buffer, start: number, end: number): void {
    const found = this.#found.get(code);
    if (found) found.count++;
    else this.#found.set(code, { count: 1, row, value: bytes.toString('utf8', start, Math.min(end, start + 256)) });
  }

  /** Notes the text that a source had to repair. */
  noteRepairs({ repaired = [], bytes, starts, ends }: Vector, firstRow: number): void {
    for (const i of repaired) this.note('CHARACTER_REPLACED', firstRow + i, bytes, starts[i], ends[i]);
  }

  forget(code: FindingCode): void {
    this.#found.delete(code);
  }

  /** Reports all since the last call. */
  report(warnings: Warnings, sheet: string, column: string): void {
    for (const [code, { count, row, value }] of this.#found) {
      warnings.add(code, `Column "${column}": ${MESSAGES[code](describeValue(value))}`, { sheet, column, row, count });
    }
    this.#found.clear();
  }
}
