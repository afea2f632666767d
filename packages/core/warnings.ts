import { type Place, RowcastError } from './errors.js';
import { optionName } from './option-names.js';

/** Whether each kind of warning means that the file holds less than it was given. `strict` refuses those. */
const LOSES_DATA = {
  LONG_NUMBERS_AS_TEXT: false,
  VALUE_AS_TEXT: false,
  COLUMN_RETYPED: false,
  COLUMN_RENAMED: false,
  SHEET_RENAMED: false,
  SHEET_CONTINUED: false,
  FORMULA_GUARDED: false,
  CHARACTER_ESCAPED: false,
  NO_TEMP_FOLDER: false,
  FILE_ODDITY: false,
  ROWS_SKIPPED: false,
  ROWS_MALFORMED: false,
  TABLE_SKIPPED: false,
  COLUMN_SKIPPED: false,
  PARTIAL_RUN: false,
  RESTORE_LIMITED: false,
  VALUE_GUESSED: false,
  OPTION_IGNORED: false,
  RANGE_NOT_FOLLOWED: false,
  OLD_DATA_KEPT: false,
  HOOK_SKIPPED: true,
  TOTAL_INCOMPLETE: true,
  NUMBER_ROUNDED: true,
  TIME_CUT: true,
  TEXT_OVERFLOWED: true,
  TEXT_TRUNCATED: true,
  CHARACTER_REPLACED: true,
  LATE_COLUMN: true,
  FEATURE_DROPPED: true,
} as const;

export type WarningCode = keyof typeof LOSES_DATA;

/** Something that was retyped, rounded, cut or renamed. There is one for each kind and column. */
export interface Warning {
  code: WarningCode;
  sheet?: string;
  column?: string;
  /** How many values it happened to. */
  count: number;
  /** The sheet's row, from zero, where it happened first. */
  firstRow?: number;
  message: string;
}

export interface WarningDetails extends Place {
  count?: number;
  /** Keeps warnings of one code and place apart, such as two features that a format lacks. */
  topic?: string;
}

/** Collects the warnings of one file. */
export class Warnings {
  /** One array, which grows as warnings are found. */
  readonly live: Warning[] = [];
  readonly #strict: boolean;
  readonly #found = new Map<string, Warning>();

  constructor(strict = false) {
    this.#strict = strict;
  }

  /** The first message of a kind and place is kept. Hot loops can raise `count` on the result instead of calling again. */
  add(code: WarningCode, message: string, details: WarningDetails = {}): Warning {
    const { sheet, column, row, count = 1, topic } = details;
    if (this.#strict && LOSES_DATA[code]) {
      throw new RowcastError('DATA_LOSS', `${message} This is an error because ${optionName('strict')} is set.`, {
        sheet,
        row,
        column,
      });
    }
    const key = `${code}\0${sheet}\0${column}\0${topic}`;
    const warning = this.#found.get(key) ?? { code, sheet, column, count: 0, firstRow: row, message };
    warning.count += count;
    if (!this.#found.has(key)) this.live.push(warning);
    this.#found.set(key, warning);
    return warning;
  }

  list(): Warning[] {
    return [...this.live];
  }
}
