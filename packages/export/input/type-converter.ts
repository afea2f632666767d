import { isUtf8 } from 'node:buffer';
import { DAY_MS, describeValue, inCode, optionName, type TimeZone } from '../../core/index.js';
import {
  type Column,
  NumberParser,
  parseBoolean,
  readValue,
  TimeParser,
  type ValueType,
  type Vector,
  VectorBuilder,
  valueTypeAt,
} from '../../table/index.js';
import type { DateNumbers } from './date-numbers.js';
import { type Field, NUMBER_TYPES } from './fields.js';
import { addClock, calendarDay, isMomentType, type MomentType, offsetAtMidnight } from './moments.js';
import type { Note } from './note.js';
import { rewritten } from './rewritten.js';

/** Numbers that no cell holds, which each format has its own way to write. */
const ODD_NUMBER = /^(?:NaN|-?Infinity|-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)$/;

function isBlank(byte: number): boolean {
  return byte === 32 || byte === 9 || byte === 10 || byte === 13;
}

/**
 * Converts one column's values to its `type` option, by the table in docs/reference/types.md. Each private method adds the current
 * value as the type, or adds nothing and gives false.
 */
export class TypeConverter {
  readonly #field: Field;
  readonly #type: ValueType;
  readonly #zone: TimeZone | undefined;
  readonly #dates: DateNumbers;
  readonly #out: VectorBuilder;
  readonly #numbers = new NumberParser();
  readonly #times = new TimeParser();
  #bytes: Buffer = Buffer.alloc(0);
  #start = 0;
  #end = 0;
  #index = 0;
  #note: Note = () => {};

  constructor(field: Field, zone: TimeZone | undefined, dates: DateNumbers) {
    this.#field = field;
    this.#type = field.column.type as ValueType;
    this.#zone = zone;
    this.#dates = dates;
    this.#out = new VectorBuilder(this.#type);
  }

  /** `column` says what the vector's values are. The result is good until the next call. */
  convert(vector: Vector, length: number, column: Column, note: Note): Vector {
    if (!vector.types && column.type === this.#type) return vector;
    this.#bytes = vector.bytes;
    this.#note = note;
    for (let i = 0; i < length; i++) {
      this.#index = i;
      this.#start = vector.starts[i];
      this.#end = vector.ends[i];
      const from = valueTypeAt(vector, i, column);
      if (from === 'text' && this.#type !== 'text' && this.#start >= 0) this.#trim();
      if (this.#start < 0) this.#out.null();
      else if (from === 'binary') this.#binary(readValue(vector, i, column) as Buffer);
      else if (!this.#add(from)) this.#unfit(from, vector.starts[i], vector.ends[i]);
    }
    return rewritten(vector, this.#out);
  }

  /** Text that is only white space becomes NULL. */
  #trim(): void {
    while (this.#start < this.#end && isBlank(this.#bytes[this.#start])) this.#start++;
    while (this.#start < this.#end && isBlank(this.#bytes[this.#end - 1])) this.#end--;
    if (this.#start === this.#end) this.#start = -1;
  }

  #add(from: ValueType): boolean {
    const type = this.#type;
    if (from === type) return this.#copy(type);
    if (type === 'text') return this.#text(from);
    if (from === 'error') return this.#copy(from);
    if (type === 'boolean') return this.#boolean(from);
    if (type === 'duration') return this.#duration(from);
    return isMomentType(type) ? this.#moment(from, type) : this.#number(from);
  }

  #copy(type: ValueType): true {
    this.#out.utf8(this.#bytes, this.#start, this.#end);
    this.#out.as(type);
    return true;
  }

  #spelling(): string {
    return this.#bytes.toString('utf8', this.#start, this.#end);
  }

  #unfit(from: ValueType, start: number, end: number): void {
    this.#start = start;
    this.#end = end;
    this.#copy('text');
    const message = (): string => {
      const wantsUnit = NUMBER_TYPES.has(from) && this.#type !== 'boolean' && !this.#dates.given;
      const remedy = wantsUnit
        ? `Say what it counts with ${optionName('dateUnit')}`
        : `Convert it in the query${inCode(' or with map')}`;
      return `${describeValue(this.#spelling())} cannot be read as the type '${this.#field.options.type}', and was written as text. ${remedy}.`;
    };
    this.#note('VALUE_AS_TEXT', this.#index, message);
  }

  #binary(bytes: Buffer): void {
    if (this.#type === 'text' && isUtf8(bytes)) {
      this.#out.utf8(bytes, 0, bytes.length);
      return;
    }
    this.#copy('binary');
    const what = this.#type === 'text' ? 'UTF-8' : `the type '${this.#field.options.type}'`;
    const message = (): string =>
      `Bytes that cannot be read as ${what} were written in hexadecimal. Convert them in the query${inCode(' or with map')}.`;
    this.#note('VALUE_AS_TEXT', this.#index, message, 'bytes');
  }

  #text(from: ValueType): boolean {
    const times = this.#times;
    const flag = from === 'boolean' ? parseBoolean(this.#bytes, this.#start, this.#end) : undefined;
    if (flag !== undefined) {
      this.#out.boolean(flag);
      return true;
    }
    const moves = from === 'timestamptz' && times.moment(this.#bytes, this.#start, this.#end) && times.zoned;
    if (!moves || !this.#zone) return this.#copy('text');
    const epochMs = times.day * DAY_MS + times.milliseconds - times.offsetMs;
    this.#out.instant(epochMs, times.nanoseconds, this.#zone.offsetAt(epochMs));
    return true;
  }

  #parseNumber(): boolean {
    return this.#numbers.parse(this.#bytes, this.#start, this.#end);
  }

  #number(from: ValueType): boolean {
    if (from === 'boolean') {
      const flag = parseBoolean(this.#bytes, this.#start, this.#end);
      if (flag !== undefined) this.#out.number(Number(flag));
      return flag !== undefined;
    }
    if (from !== 'text' && !NUMBER_TYPES.has(from)) return false;
    if (!this.#parseNumber()) return ODD_NUMBER.test(this.#spelling()) && this.#copy(this.#type);
    const whole = this.#numbers.fractionDigits === 0;
    const wanted = this.#field.options.type;
    // A float's last digits are noise, which in a decimal would be reported as lost.
    if (wanted === 'number' && from === 'float') return this.#copy(from);
    if (this.#type !== 'integer') return this.#copy(this.#type);
    if (whole) {
      this.#out.text(this.#spelling().replace(/(?<=\d)\.0*$/, ''));
      return true;
    }
    if (wanted === 'integer') {
      const message = (): string =>
        `${this.#spelling()} is not an integer, and keeps its fraction. Round it in the query${inCode(' or with map')}.`;
      this.#note('OPTION_IGNORED', this.#index, message);
    }
    return this.#copy(from === 'text' ? 'decimal' : from);
  }

  #boolean(from: ValueType): boolean {
    if (from !== 'text' && !NUMBER_TYPES.has(from)) return false;
    if (parseBoolean(this.#bytes, this.#start, this.#end) !== undefined) return this.#copy('boolean');
    const text = this.#spelling().toLowerCase();
    const value = this.#parseNumber() ? this.#numbers.value : ['f', 't'].indexOf(text);
    if (value !== 0 && value !== 1) return false;
    this.#out.boolean(value === 1);
    return true;
  }

  #duration(from: ValueType): boolean {
    if (from === 'time') return this.#copy('duration');
    if (from === 'text') return this.#times.duration(this.#bytes, this.#start, this.#end) && this.#copy('duration');
    const dates = this.#dates;
    if (!NUMBER_TYPES.has(from) || !dates.given || !this.#parseNumber()) return false;
    const { value } = this.#numbers;
    dates.split(Math.abs(value), dates.given);
    if (!Number.isSafeInteger(dates.epochMs)) return false;
    dates.used = true;
    this.#out.time(Math.sign(value) * dates.epochMs, Math.sign(value) * dates.nanoseconds);
    return true;
  }

  #moment(from: ValueType, type: MomentType): boolean {
    const times = this.#times;
    const dates = this.#dates;
    // Digits in text are taken for a date only on the user's word.
    if ((NUMBER_TYPES.has(from) || (from === 'text' && dates.given)) && this.#parseNumber()) {
      if (!dates.read(this.#numbers.value, this.#index, this.#note)) return false;
      return this.#instant(type, dates.epochMs, dates.nanoseconds, 0);
    }
    if (from === 'boolean') return false;
    if (!times.moment(this.#bytes, this.#start, this.#end)) {
      if (type !== 'time' || !times.time(this.#bytes, this.#start, this.#end)) return false;
      this.#out.time(times.milliseconds, times.nanoseconds);
      return true;
    }
    const clockMs = times.day * DAY_MS + times.milliseconds;
    if (times.zoned) return this.#instant(type, clockMs - times.offsetMs, times.nanoseconds, times.offsetMs);
    const isDay = type === 'timestamptz' && this.#end - this.#start === 10;
    addClock(this.#out, type, clockMs, times.nanoseconds, isDay ? offsetAtMidnight(times.day, this.#zone) : 0);
    return true;
  }

  #instant(type: MomentType, epochMs: number, nanoseconds: number, ownOffsetMs: number): true {
    // JavaScript has only instants, so drivers put a date at midnight, and a time of day on 1 January 1970.
    const standsIn = this.#field.source?.column.type !== 'timestamptz';
    const day = standsIn && type === 'date' && nanoseconds === 0 ? calendarDay(epochMs, ownOffsetMs) : undefined;
    const isTime = standsIn && type === 'time' && epochMs >= 0 && epochMs < DAY_MS;
    const offsetMs = isTime || !this.#zone ? ownOffsetMs : this.#zone.offsetAt(epochMs);
    addClock(this.#out, type, day === undefined ? epochMs + offsetMs : day * DAY_MS, nanoseconds, offsetMs);
    return true;
  }
}
