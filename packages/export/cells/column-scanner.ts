import {
  ByteBuffer,
  DAY_MS,
  daySerial,
  ERROR_VALUES,
  LAST_DATE_SERIAL,
  MAX_SIGNIFICANT_DIGITS,
  MAX_TEXT_LENGTH,
  type TimeZone,
} from '../../core/index.js';
import { BYTE_PIXELS, cutText, LONG_LENGTH, type Style, Totals } from '../../sheet/index.js';
import {
  appendBinaryText,
  NumberParser,
  parseBoolean,
  TimeParser,
  TYPE_CODES,
  typeCodeOf,
  type Vector,
} from '../../table/index.js';
import type { Field } from '../input/index.js';
import type { SheetOptions } from '../options.js';
import { type FindingCode, Findings } from './findings.js';
import { LONG, NULL, STYLED, VARIANT } from './kinds.js';
import { Places } from './places.js';
import { Samples } from './samples.js';

const { text: TEXT, integer: INTEGER, decimal: DECIMAL, float: FLOAT, money: MONEY, boolean: BOOLEAN } = TYPE_CODES;
const { date: DATE, timestamp: TIMESTAMP, timestamptz: INSTANT, time: TIME, duration: DURATION } = TYPE_CODES;
const { binary: BINARY, error: ERROR } = TYPE_CODES;

/** The most bytes that escaping can add for each byte of text. */
const GROWTH = new Uint8Array(256).fill(6, 0, 32);
for (const character of '&<>"_') GROWTH[character.charCodeAt(0)] = 6;
/** The first byte of U+FFFE and U+FFFF. */
GROWTH[0xef] = 4;

export interface ScanContext {
  options: SheetOptions;
  zone: TimeZone | undefined;
  /** Deals with text that no cell can hold, and says what happened to it. */
  longText(field: Field, row: number, text: string): FindingCode;
}

/** Turns one column's values into records (see kinds.ts), and learns on the way all that the plan needs. */
export class ColumnScanner {
  readonly findings = new Findings();
  /** Of the cells without a style of their own. */
  readonly samples = new Samples();
  /** The cells' own styles, by the index that records hold. */
  readonly styled: { style: Style; samples: Samples }[] = [];
  readonly totals: Totals | undefined;
  readonly places = new Places();
  /** Whether some timestamp was not at midnight. */
  timesOfDay = false;
  /** Cells with something in them that a total passes over. */
  skipped = 0;
  /** Whether a number or a date had to become text. */
  lostValues = false;
  /** Values that were not NULL. */
  values = 0;
  /** The most bytes that escaping adds to the text. */
  growth = 0;
  readonly #field: Field;
  readonly #context: ScanContext;
  readonly #out: ByteBuffer;
  readonly #numbers = new NumberParser();
  readonly #times = new TimeParser();
  readonly #styleIndexes = new Map<Style, number>();
  readonly #flag: boolean;
  /** Whether a date's width can depend on its value, which it does not in the default formats. */
  readonly #customFormat: boolean;
  #samples: Samples = this.samples;
  /** Whether the present cell has a number format of its own. */
  #ownFormat = false;
  #hex: ByteBuffer | undefined;
  #row = 0;

  constructor(field: Field, context: ScanContext, out: ByteBuffer) {
    const { options } = field;
    this.#field = field;
    this.#context = context;
    this.#out = out;
    this.#flag = field.column.flag === true;
    this.#customFormat = (options.numberFormat ?? options.style?.numberFormat ?? context.options.formats) !== undefined;
    this.totals = options.total && new Totals();
  }

  scan(vector: Vector, length: number, firstRow: number): void {
    const { bytes, starts, ends, types, styles } = vector;
    const code = typeCodeOf(this.#field.column);
    let values = 0;
    for (let i = 0; i < length; i++) {
      if (styles !== undefined) this.#style(styles[i]);
      const start = starts[i];
      if (start < 0) {
        this.#out.byte(NULL);
        continue;
      }
      values++;
      this.#row = firstRow + i;
      const end = ends[i];
      const type = types === undefined ? code : types[i];
      if (type === TEXT) this.#text(bytes, start, end);
      else if (!this.#typed(type, bytes, start, end)) this.#unfit(type, bytes, start, end);
    }
    this.#style(undefined);
    this.values += values;
    this.findings.noteRepairs(vector, firstRow);
  }

  /** The samples of the plain cells, and of each style that cells have of their own. */
  get allSamples(): Samples[] {
    return [this.samples, ...this.styled.map(({ samples }) => samples)];
  }

  #style(style: Style | undefined): void {
    this.#samples = this.samples;
    this.#ownFormat = style?.numberFormat !== undefined;
    if (style === undefined) return;
    let index = this.#styleIndexes.get(style);
    if (index === undefined) {
      index = this.styled.push({ style, samples: new Samples() }) - 1;
      this.#styleIndexes.set(style, index);
    }
    this.#samples = this.styled[index].samples;
    this.#out.byte(STYLED);
    this.#out.int32(index);
  }

  /** Whether a cell of the type can hold the value. */
  #typed(type: number, bytes: Buffer, start: number, end: number): boolean {
    if (type === INTEGER || type === DECIMAL || type === FLOAT || type === MONEY)
      return this.#number(type, bytes, start, end);
    if (type === DATE || type === TIMESTAMP || type === INSTANT) return this.#moment(type, bytes, start, end);
    if (type === BOOLEAN) return this.#boolean(bytes, start, end);
    if (type === TIME || type === DURATION) return this.#span(type, bytes, start, end);
    if (type === BINARY) return this.#binary(bytes, start, end);
    return type === ERROR && this.#error(bytes, start, end);
  }

  #unfit(type: number, bytes: Buffer, start: number, end: number): void {
    const { infinityText } = this.#context.options;
    // A word such as "n/a" in a column that was given a type was text all along.
    this.lostValues ||= !this.#field.options.type || /\d|^-?infinity|^nan/i.test(bytes.toString('latin1', start, end));
    const infinite = infinityText !== undefined && (type === FLOAT || type === DECIMAL);
    const sign = infinite ? /^(-?)Infinity$/.exec(bytes.toString('latin1', start, end))?.[1] : undefined;
    if (sign !== undefined) {
      this.#string(sign + infinityText);
      return;
    }
    this.findings.note('VALUE_AS_TEXT', this.#row, bytes, start, end);
    this.#text(bytes, start, end);
  }

  #string(text: string): void {
    const bytes = Buffer.from(text);
    this.#text(bytes, 0, bytes.length);
  }

  /** Starts a record that holds `length` bytes, and gives the buffer, in which they have room. */
  #open(kind: number, length: number): Buffer {
    const out = this.#out;
    const target = out.reserve(length + 6);
    target[out.length++] = kind;
    target[out.length++] = Math.min(length, LONG_LENGTH);
    if (length >= LONG_LENGTH) out.int32(length);
    return target;
  }

  #text(bytes: Buffer, start: number, end: number): void {
    if (end - start > MAX_TEXT_LENGTH) {
      const text = bytes.toString('utf8', start, end);
      if (text.length > MAX_TEXT_LENGTH) {
        this.findings.note(this.#context.longText(this.#field, this.#row, text), this.#row, bytes, start, end);
        this.#string(cutText(text, MAX_TEXT_LENGTH));
        return;
      }
    }
    const out = this.#out;
    const kindAt = out.length;
    const target = this.#open(TEXT, end - start);
    let at = out.length;
    let kind = TEXT;
    let growth = 0;
    let pixels = 0;
    for (let i = start; i < end; i++) {
      const byte = bytes[i];
      target[at++] = byte;
      growth += GROWTH[byte];
      pixels += BYTE_PIXELS[byte];
      if (byte === 10) kind = TEXT | VARIANT;
    }
    out.length = at;
    target[kindAt] = kind;
    this.growth += growth;
    this.#samples.counts[kind]++;
    this.#samples.text(bytes, start, end, pixels);
    this.totals?.other();
    if (end > start) this.skipped++;
  }

  #number(type: number, bytes: Buffer, start: number, end: number): boolean {
    if (this.#flag) {
      if (end - start === 1 && this.#boolean(bytes, start, end)) return true;
      this.findings.note('COLUMN_RETYPED', this.#row, bytes, start, end);
    }
    const numbers = this.#numbers;
    if (!numbers.parse(bytes, start, end)) return false;
    let kind = numbers.tidy ? type : type | VARIANT;
    if (numbers.significantDigits > MAX_SIGNIFICANT_DIGITS && type !== FLOAT)
      kind = this.#longKind(type, bytes, start, end);
    const samples = this.#samples;
    samples.counts[kind]++;
    if ((kind & LONG) === 0) {
      samples.number(type, numbers);
      this.places.add(numbers);
      this.totals?.number(numbers.value);
    } else {
      this.lostValues = true;
      this.totals?.other();
    }
    if (end - start > samples.longestNumber.length) samples.longestNumber = bytes.toString('latin1', start, end);
    const target = this.#open(kind, end - start);
    let at = this.#out.length;
    for (let i = start; i < end; i++) target[at++] = bytes[i];
    this.#out.length = at;
    return true;
  }

  #longKind(type: number, bytes: Buffer, start: number, end: number): number {
    const { value, wholeDigits } = this.#numbers;
    const { scale, computed } = this.#field.column;
    const exact = type !== DECIMAL || (scale !== undefined && !computed) || wholeDigits > MAX_SIGNIFICANT_DIGITS;
    if (exact && this.#context.options.longNumbers !== 'number') {
      this.findings.note('LONG_NUMBERS_AS_TEXT', this.#row, bytes, start, end);
      return type | LONG;
    }
    // A whole number that ends in enough zeros loses nothing.
    const zeros = Number.isInteger(value) && /^[+-]?0*\d{1,15}0*(?:\.0*)?$/.test(bytes.toString('latin1', start, end));
    if (!zeros) this.findings.note('NUMBER_ROUNDED', this.#row, bytes, start, end);
    return type | VARIANT;
  }

  #boolean(bytes: Buffer, start: number, end: number): boolean {
    const value = parseBoolean(bytes, start, end);
    if (value === undefined) return false;
    const kind = value ? BOOLEAN | VARIANT : BOOLEAN;
    this.#out.byte(kind);
    this.#samples.counts[kind]++;
    this.totals?.other();
    this.skipped++;
    return true;
  }

  #moment(type: number, bytes: Buffer, start: number, end: number): boolean {
    const times = this.#times;
    if (!times.moment(bytes, start, end)) return false;
    if (this.#context.zone !== undefined) times.moveTo(this.#context.zone);
    const serial = daySerial(times.day);
    if (Number.isNaN(serial)) return false;
    if (times.milliseconds !== 0) this.timesOfDay = true;
    this.#clock(type, serial, bytes, start, end);
    return true;
  }

  #span(type: number, bytes: Buffer, start: number, end: number): boolean {
    const times = this.#times;
    const parsed = type === TIME ? times.time(bytes, start, end) : times.duration(bytes, start, end);
    if (!parsed || times.day > LAST_DATE_SERIAL) return false;
    this.#clock(type, times.day, bytes, start, end);
    return true;
  }

  #clock(type: number, day: number, bytes: Buffer, start: number, end: number): void {
    const { milliseconds, nanoseconds } = this.#times;
    if (nanoseconds !== 0) this.findings.note('TIME_CUT', this.#row, bytes, start, end);
    const kind = milliseconds % 1000 === 0 ? type : type | VARIANT;
    const samples = this.#samples;
    if (samples.counts[kind]++ === 0 || this.#customFormat || type === DURATION || this.#ownFormat) {
      samples.moment(type, day, milliseconds);
    }
    this.totals?.number(day + milliseconds / DAY_MS);
    this.#out.byte(kind);
    this.#out.int32(day);
    this.#out.int32(milliseconds);
  }

  #binary(bytes: Buffer, start: number, end: number): boolean {
    this.#hex ??= new ByteBuffer();
    const text = this.#hex;
    text.length = 0;
    appendBinaryText(text, bytes, start, end);
    this.#text(text.bytes, 0, text.length);
    return true;
  }

  #error(bytes: Buffer, start: number, end: number): boolean {
    if (!(ERROR_VALUES as readonly string[]).includes(bytes.toString('latin1', start, end))) return false;
    this.#open(ERROR, end - start);
    this.#out.copy(bytes, start, end);
    this.#samples.counts[ERROR]++;
    this.#samples.text(bytes, start, end);
    this.totals?.error();
    return true;
  }
}
