import { DAY_MS, optionName } from '../../core/index.js';
import { type Column, NumberParser, type Vector, valueTypeAt } from '../../table/index.js';
import type { ColumnOptions } from '../options.js';
import { NUMBER_TYPES } from './fields.js';
import type { Note } from './note.js';

type Unit = NonNullable<ColumnOptions['dateUnit']>;

const UNIT_MS: Readonly<Record<Unit, number>> = { seconds: 1000, milliseconds: 1, julian: DAY_MS };
const UNIT_NAMES = { seconds: 'Unix seconds', milliseconds: 'Unix milliseconds', julian: 'Julian days' };
const JULIAN_1970 = 2_440_587.5;
/** The years 0 to 9999. */
const MIN_EPOCH_MS = -62_167_219_200_000;
const MAX_EPOCH_MS = 253_402_300_799_999;
/** The last day of 9999 in seconds, a common stand-in for "never". */
const NEVER_SECONDS = 253_402_214_400;
const COMPACT_DATE = /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$/;

function epochMsOf(value: number, unit: Unit): number {
  return (unit === 'julian' ? value - JULIAN_1970 : value) * UNIT_MS[unit];
}

function fits(value: number, unit: Unit): boolean {
  const epochMs = epochMsOf(value, unit);
  return epochMs >= MIN_EPOCH_MS && epochMs <= MAX_EPOCH_MS;
}

/** The unit in which a number is a likely date, if it speaks for one. */
function likelyUnit(value: number): Unit | undefined {
  const size = Math.abs(value);
  if (size >= 1e10) {
    const never = value >= NEVER_SECONDS && fits(value, 'seconds');
    return never || !fits(value, 'milliseconds') ? undefined : 'milliseconds';
  }
  // What is a whole minute in milliseconds may well be a day early in 1970.
  if (value % 60_000 === 0) return undefined;
  if (size >= 1e8) return 'seconds';
  return value >= 1_721_059.5 && fits(value, 'julian') ? 'julian' : undefined;
}

/** The unit that most values speak for. Numbers such as 20240506 have none. */
function guessUnit(values: readonly number[]): Unit | undefined {
  const votes = { milliseconds: 0, seconds: 0, julian: 0 };
  for (const value of values) {
    const unit = likelyUnit(value);
    if (unit) votes[unit]++;
  }
  const most = Math.max(...Object.values(votes));
  if (most > 0) return (Object.keys(votes) as Unit[]).find((unit) => votes[unit] === most);
  if (values.every((value) => value === 0 || COMPACT_DATE.test(String(value)))) return undefined;
  return values.every((value) => value % 1000 === 0 && Math.abs(value) < 1e8) ? 'milliseconds' : 'seconds';
}

/** Reads one column's numbers as instants. The result stays in its fields, so that a value costs no object. */
export class DateNumbers {
  epochMs = 0;
  nanoseconds = 0;
  /** Whether any number was read. */
  used = false;
  readonly given: Unit | undefined;
  #unit: Unit | undefined;
  /** Whether the first values could have been read in another unit too. */
  #doubtful = false;

  constructor(given: Unit | undefined) {
    this.given = given;
    this.#unit = given;
  }

  /** Settles the unit on the first batch that has numbers to tell it by. */
  learn(vector: Vector, length: number, column: Column): void {
    if (this.#unit) return;
    const numbers = new NumberParser();
    const values: number[] = [];
    for (let i = 0; i < length; i++) {
      if (vector.starts[i] < 0 || !NUMBER_TYPES.has(valueTypeAt(vector, i, column))) continue;
      if (numbers.parse(vector.bytes, vector.starts[i], vector.ends[i])) values.push(numbers.value);
    }
    this.#unit = guessUnit(values);
    this.#doubtful = this.#unit !== 'milliseconds' || values.every((value) => fits(value, 'seconds'));
  }

  /** Whether the number is a date. */
  read(value: number, index: number, note: Note): boolean {
    const usual = this.#unit ?? (value === 0 ? 'seconds' : undefined);
    if (!usual) return false;
    const likely = this.given ?? likelyUnit(value) ?? usual;
    const unit = fits(value, usual) ? usual : likely;
    if (!fits(value, unit)) return false;
    this.used = true;
    this.split(unit === 'julian' ? value - JULIAN_1970 : value, unit);
    const shown = (): string => new Date(this.epochMs).toISOString();
    if (likely !== usual) {
      const message = (): string =>
        `${value} looks like ${UNIT_NAMES[likely]}, in a column of ${UNIT_NAMES[usual]}, and is read as ${shown()}. Set ${optionName('dateUnit')} if the column has one unit, or else convert its values in the query.`;
      note('VALUE_GUESSED', index, message, 'mixed units');
    } else if (this.#doubtful && this.#unit) {
      const message = (): string =>
        `Its numbers are read as ${UNIT_NAMES[unit]}, so ${value} is ${shown()}. Set ${optionName('its dateUnit')} to 'seconds', 'milliseconds' or 'julian' to settle that.`;
      note('VALUE_GUESSED', index, message);
    }
    return true;
  }

  /** Takes a count of units, to the microsecond. A double holds a Julian day only to the millisecond. */
  split(count: number, unit: Unit): void {
    const whole = Math.floor(count);
    const rest = (count - whole) * UNIT_MS[unit];
    const microseconds = unit === 'julian' ? Math.round(rest) * 1000 : Math.round(rest * 1000);
    this.epochMs = whole * UNIT_MS[unit] + Math.floor(microseconds / 1000);
    this.nanoseconds = (microseconds % 1000) * 1000;
  }
}
