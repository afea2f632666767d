import {
  appendIsoClock,
  appendIsoOffset,
  appendIsoTime,
  ByteBuffer,
  DAY_MS,
  type TimeZone,
} from '../../../core/index.js';
import {
  appendBinaryText,
  type Column,
  NumberParser,
  parseBoolean,
  TimeParser,
  TYPE_CODES,
  typeCodeOf,
  type Vector,
} from '../../../table/index.js';
import { type CopiedColumn, type FieldWriter, SAFE_STARTS } from './field-writer.js';

const { text: TEXT, integer: INTEGER, decimal: DECIMAL, float: FLOAT, money: MONEY, boolean: BOOLEAN } = TYPE_CODES;
const { date: DATE, timestamp: TIMESTAMP, timestamptz: INSTANT, duration: DURATION, binary: BINARY } = TYPE_CODES;
const TRUE = Buffer.from('TRUE');
const FALSE = Buffer.from('FALSE');
const DIGITS = new Uint8Array(256).fill(1, 48, 58);
const DATE_BYTES = 'yyyy-mm-dd'.length;
const ANY_LENGTH = 2 ** 30 - 1;

export interface CsvColumn {
  column: Column;
  /** Absent when every value is NULL. */
  vector: Vector | undefined;
}

/** Spells typed values as a dialect asks, with every digit that they came with. */
export class TableEncoder {
  readonly #fields: FieldWriter;
  readonly #zone: TimeZone | undefined;
  readonly #infinityText: string | undefined;
  readonly #numbers = new NumberParser();
  readonly #times = new TimeParser();
  readonly #spare = new ByteBuffer();

  constructor(fields: FieldWriter, zone: TimeZone | undefined, infinityText: string | undefined) {
    this.#fields = fields;
    this.#zone = zone;
    this.#infinityText = infinityText;
  }

  /** Readies a batch, and gives the function that writes one of its rows. */
  rowWriter(columns: readonly CsvColumn[]): (index: number) => void {
    const fields = this.#fields;
    const vectors = columns.map(
      ({ vector }) => vector && { bytes: vector.bytes, starts: vector.starts, ends: vector.ends, types: vector.types },
    );
    const codes = Uint8Array.from(columns, ({ column }) => typeCodeOf(column));
    const flags = columns.map(({ column }) => column.flag === true && fields.excel);
    const copied = columns.map((column) => this.#asCopied(column));
    return (index) => {
      for (let at = 0; at < vectors.length; at++) {
        if (at > 0 && copied[at] !== undefined) {
          fields.copyFields(copied, index);
          at = fields.column;
          if (at === vectors.length) break;
        }
        const vector = vectors[at];
        const start = vector === undefined ? -1 : vector.starts[index];
        if (vector === undefined || start < 0) {
          fields.null();
          continue;
        }
        const { bytes } = vector;
        const end = vector.ends[index];
        const type = vector.types === undefined ? codes[at] : vector.types[index];
        if (type === TEXT) fields.text(bytes, start, end);
        else if (type === BOOLEAN || (flags[at] && type === INTEGER)) this.#boolean(bytes, start, end);
        else if (type === INTEGER || type === DECIMAL || type === FLOAT || type === MONEY)
          this.#number(bytes, start, end);
        else if (type === DATE || type === TIMESTAMP || type === INSTANT) this.#moment(type, bytes, start, end);
        else this.#other(type, bytes, start, end);
      }
      fields.endRow();
    };
  }

  /** Says which of a column's values the methods below would leave as they are. */
  #asCopied({ column, vector }: CsvColumn): CopiedColumn | undefined {
    const fields = this.#fields;
    if (!vector || vector.types || column.flag || !fields.copies) return undefined;
    const { bytes, starts, ends } = vector;
    const type = typeCodeOf(column);
    const isNumber = type === INTEGER || type === DECIMAL || type === FLOAT || type === MONEY;
    const isCopied = type === TEXT || (isNumber ? !fields.decimalComma : type === DATE && !fields.dates);
    if (!isCopied) return undefined;
    const longest = type === DATE ? DATE_BYTES : ANY_LENGTH;
    return { bytes, starts, ends, firstBytes: isNumber ? DIGITS : SAFE_STARTS, longest };
  }

  #number(bytes: Buffer, start: number, end: number): void {
    const fields = this.#fields;
    // What starts with a digit needs no guard, so it is copied alike whether or not it is a number.
    const copied = !fields.decimalComma && end > start && bytes[start] >= 48 && bytes[start] <= 57;
    if (copied || this.#numbers.parse(bytes, start, end)) {
      fields.number(bytes, start, end);
      return;
    }
    const text = bytes.toString('latin1', start, end);
    // A number past a double's range is still a number here.
    if (/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text)) fields.number(bytes, start, end);
    else if (this.#infinityText !== undefined && /^-?Infinity$/.test(text))
      fields.string(text.slice(0, -8) + this.#infinityText);
    else fields.text(bytes, start, end);
  }

  #boolean(bytes: Buffer, start: number, end: number): void {
    const value = this.#fields.excel ? parseBoolean(bytes, start, end) : undefined;
    if (value === undefined) this.#number(bytes, start, end);
    else this.#fields.value(value ? TRUE : FALSE, 0, value ? TRUE.length : FALSE.length);
  }

  /** Nothing, if the type has no pattern, or the value is no date, such as `infinity`. */
  #patterned(type: number, bytes: Buffer, start: number, end: number): string | undefined {
    const { dates, column } = this.#fields;
    const times = this.#times;
    if (!dates || !times.moment(bytes, start, end)) return undefined;
    if (this.#zone) times.moveTo(this.#zone);
    const { day, milliseconds, nanoseconds } = times;
    const moment = { day, milliseconds, nanoseconds, offsetMs: times.zoned ? times.offsetMs : undefined };
    return dates.spell(type === DATE ? 'date' : 'timestamp', moment, column);
  }

  #moment(type: number, bytes: Buffer, start: number, end: number): void {
    const fields = this.#fields;
    const times = this.#times;
    const patterned = fields.dates && this.#patterned(type, bytes, start, end);
    if (patterned !== undefined) {
      fields.string(patterned);
      return;
    }
    const asItIs = end - start <= DATE_BYTES || (!fields.excel && this.#zone === undefined);
    if (asItIs || !times.moment(bytes, start, end)) {
      fields.text(bytes, start, end);
      return;
    }
    const moves = times.zoned && this.#zone !== undefined;
    // Excel reads neither an offset nor a T.
    if (!moves && (!fields.excel || bytes[start + 10] === 32)) {
      fields.value(bytes, start, fields.excel ? times.clockEnd : end);
      return;
    }
    const spare = this.#spare;
    spare.length = 0;
    if (this.#zone) times.moveTo(this.#zone);
    appendIsoClock(spare, times.day * DAY_MS + times.milliseconds, times.nanoseconds);
    if (!fields.excel) appendIsoOffset(spare, times.offsetMs);
    fields.text(spare.bytes, 0, spare.length);
  }

  #other(type: number, bytes: Buffer, start: number, end: number): void {
    const fields = this.#fields;
    const spare = this.#spare;
    const times = this.#times;
    spare.length = 0;
    if (fields.excel && type === BINARY) {
      appendBinaryText(spare, bytes, start, end);
    } else if (fields.excel && type === DURATION && times.duration(bytes, start, end)) {
      // Excel reads hours past 24, but not days.
      appendIsoTime(spare, times.day * DAY_MS + times.milliseconds, times.nanoseconds);
    } else {
      fields.text(bytes, start, end);
      return;
    }
    fields.value(spare.bytes, 0, spare.length);
  }
}
