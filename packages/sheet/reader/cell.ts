import { LAST_DATE_SERIAL, serialClock } from '../../core/index.js';
import { type CellRange, columnLetters } from '../references.js';
import { type ResolvedStyle, type RichRun, resolveStyle } from '../style/index.js';
import { displayText, formatKind } from '../width/index.js';

export type CellType = 'number' | 'text' | 'boolean' | 'error' | 'date' | 'time';

/** A style with what it makes of a number. Cells of one style share one of these. */
export interface CellFormat {
  readonly style: ResolvedStyle;
  readonly kind: 'number' | 'date' | 'time';
  /** A format code of the file's that is not valid, so that the style has another or none. */
  readonly invalidCode?: string;
  /** Where a date format may also be meant as a time: the format of a value below 1. */
  readonly timeOfDay?: CellFormat;
}

export function cellFormat(style: ResolvedStyle): CellFormat {
  const kind = style.numberFormat === undefined ? 'number' : formatKind(style.numberFormat);
  return { style, kind: kind === 'text' ? 'number' : kind };
}

export const PLAIN_FORMAT: CellFormat = { style: resolveStyle({}), kind: 'number' };

/** What few cells have. */
export interface CellDetail {
  /** A1 notation without the `=`. A function puts off the work until somebody asks. */
  formula?: string | (() => string | undefined);
  /** The range of an array formula, on its top left cell. */
  array?: CellRange;
  /** The file stores no result for the formula, so the value is an empty text. */
  uncalculated?: boolean;
  runs?: readonly RichRun[];
}

const LETTERS: string[] = [];

/** A cell of any format. A `blank` has only a style. */
export class DecodedCell {
  readonly row: number;
  readonly column: number;
  readonly address: string;
  readonly type: CellType | 'blank';
  readonly value: number | string | boolean | Date;
  readonly #stored: number | string | boolean;
  readonly #format: CellFormat;
  readonly #detail: CellDetail | undefined;

  constructor(
    row: number,
    column: number,
    type: CellType | 'blank',
    stored: number | string | boolean,
    format: CellFormat,
    detail?: CellDetail,
  ) {
    LETTERS[column] ??= columnLetters(column);
    this.row = row;
    this.column = column;
    // Not toAddress, since a CSV file may have more rows than a sheet.
    this.address = LETTERS[column] + (row + 1);
    this.type = type;
    this.value = type === 'date' ? new Date(serialClock(stored as number)) : stored;
    this.#stored = stored;
    this.#format = format;
    this.#detail = detail;
  }

  /** The value, but a date as its serial in the 1900 system. */
  get stored(): number | string | boolean {
    return this.#stored;
  }

  get format(): CellFormat {
    return this.#format;
  }

  get detail(): CellDetail | undefined {
    return this.#detail;
  }

  get formula(): string | undefined {
    const formula = this.#detail?.formula;
    return typeof formula === 'function' ? formula() : formula;
  }

  get style(): ResolvedStyle {
    return this.#format.style;
  }

  get numberFormat(): string {
    return this.#format.invalidCode ?? this.#format.style.numberFormat ?? 'General';
  }

  get text(): string {
    if (this.type === 'error' || this.#stored === '') return this.#stored as string;
    return displayText(this.#stored, this.#format.style.numberFormat ?? 'General');
  }

  toJSON(): object {
    return { ...this, formula: this.formula, numberFormat: this.numberFormat, text: this.text };
  }
}

/** The serial that Excel gives to 29 February 1900, a day that never was. */
export const FALSE_LEAP_DAY = 60;

/** A number, or the date or time that its format makes it. `dateShift` is what the file's serials lack to be of the 1900 system. */
export function numberCell(
  row: number,
  column: number,
  value: number,
  format: CellFormat,
  dateShift: number,
  detail?: CellDetail,
): DecodedCell {
  if (format.kind !== 'date') return new DecodedCell(row, column, format.kind, value, format, detail);
  if (format.timeOfDay && value >= 0 && value < 1)
    return new DecodedCell(row, column, 'time', value, format.timeOfDay, detail);
  const serial = value + dateShift;
  if (serial >= 1 && serial < LAST_DATE_SERIAL + 1 && Math.floor(serial) !== FALSE_LEAP_DAY) {
    return new DecodedCell(row, column, 'date', serial, format, detail);
  }
  return new DecodedCell(row, column, serial >= 0 && serial < 1 ? 'time' : 'number', value, format, detail);
}
