import { daySerial, epochDay, MAX_SIGNIFICANT_DIGITS } from '../../core/index.js';
import { cellPixels, formatKind, mergeStyles, type ResolvedStyle, type Style } from '../../sheet/index.js';
import { TYPE_CODES, VALUE_TYPES, type ValueType } from '../../table/index.js';
import { type ColumnScanner, kindOf, LONG, type Samples, TIME_TYPES, typeOfKind, VARIANT } from '../cells/index.js';
import { type Field, NUMBER_TYPES } from '../input/index.js';
import type { SheetOptions } from '../options.js';
import { type ColumnFacts, cellStyle } from './column-styles.js';

/** Wednesday, 27 September 2000, at 22:48: as wide as a date gets. */
export const WIDEST_MOMENT = daySerial(epochDay(2000, 9, 27)) + 0.95;
/** In days; it shows six digits of hours. */
const LONG_DURATION = 40_000;
/** As wide as `General` gets. */
const WIDEST_GENERAL = -1.23456e-100;

/** The widths that a column's cells ask for. Text may be cut off by a maximum; values never are. */
export interface Widths {
  text: number;
  values: number;
}

/** How one column's cells are written, from what the look-ahead saw. */
export class ColumnPlan {
  readonly field: Field;
  readonly scanner: ColumnScanner;
  readonly facts: ColumnFacts;
  /** The types of the values that were seen. */
  readonly types: ValueType[];
  readonly #formats: SheetOptions['formats'];

  constructor(field: Field, scanner: ColumnScanner, options: SheetOptions, earlier?: ColumnFacts) {
    this.field = field;
    this.scanner = scanner;
    this.#formats = options.formats;
    const all = [scanner.samples, ...scanner.styled.map(({ samples }) => samples)];
    const kinds = [...scanner.samples.counts.keys()].filter((kind) => all.some(({ counts }) => counts[kind] > 0));
    this.types = [...new Set(kinds.map(typeOfKind))];
    const { types } = this;
    this.facts = {
      longNumbers: earlier?.longNumbers || kinds.some((kind) => kind & LONG),
      nonIntegers: earlier?.nonIntegers || types.some((type) => type !== 'integer' && NUMBER_TYPES.has(type)),
      floats: earlier?.floats || types.includes('float'),
      fractions: earlier?.fractions || kinds.some((kind) => kind & VARIANT && TIME_TYPES.has(typeOfKind(kind))),
      notFlag: earlier?.notFlag || types.includes('integer'),
    };
  }

  /** Whether a kind of number is written as text. A mixed column with floats in it is no column of ids, so there only the long ones are. */
  asText(kind: number): boolean {
    const type = typeOfKind(kind);
    if (kind & LONG) return true;
    const { longNumbers, floats } = this.facts;
    if (!longNumbers || !NUMBER_TYPES.has(type)) return false;
    return this.field.column.type !== 'mixed' || !floats;
  }

  /** Whether the column's booleans are 0 and 1 after all. */
  get flagsAsNumbers(): boolean {
    return this.field.column.flag === true && this.facts.notFlag;
  }

  /** The one type that the column is written as. */
  get type(): ValueType | 'mixed' {
    const { type, flag } = this.field.column;
    const { types } = this;
    if (this.asText(TYPE_CODES.integer) && types.every((seen) => seen === 'text' || NUMBER_TYPES.has(seen)))
      return 'text';
    if (flag && !this.facts.notFlag) return 'boolean';
    if (types.length === 0 || (types.includes(type as ValueType) && !(type === 'integer' && this.facts.nonIntegers)))
      return type;
    if (types.every((seen) => NUMBER_TYPES.has(seen)))
      return this.facts.floats ? 'float' : (types.find((seen) => seen !== 'integer') ?? 'integer');
    return types.length === 1 ? types[0] : 'mixed';
  }

  styleOf(kind: number, own?: Style): ResolvedStyle {
    let type: ValueType | 'long number' = this.asText(kind) ? 'long number' : typeOfKind(kind);
    if (type === 'boolean' && this.flagsAsNumbers) type = 'integer';
    return cellStyle(this.field, this.#formats, this.facts, { type, variant: (kind & VARIANT) !== 0, own });
  }

  /** The style of the column's usual cell. */
  get style(): ResolvedStyle {
    const { type } = this;
    if (type === 'text' && this.facts.longNumbers) return this.styleOf(TYPE_CODES.integer | LONG);
    return this.styleOf(TYPE_CODES[type === 'mixed' ? 'text' : type]);
  }

  /** What the cells that were seen need. */
  widths(): Widths {
    const widths = { text: 0, values: 0 };
    this.#measure(widths, this.scanner.samples);
    for (const { samples, style } of this.scanner.styled) this.#measure(widths, samples, style);
    return widths;
  }

  #measure(widths: Widths, samples: Samples, own?: Style): void {
    const textStyle = this.styleOf(TYPE_CODES.text, own);
    for (const text of samples.texts()) widths.text = Math.max(widths.text, cellPixels(text, textStyle));
    const fit = (value: string | number | boolean, style: ResolvedStyle): void => {
      widths.values = Math.max(widths.values, cellPixels(value, style));
    };
    if (this.facts.longNumbers && samples.longestNumber) fit(samples.longestNumber, textStyle);
    for (const [code, type] of VALUE_TYPES.entries()) {
      if (samples.counts[code] + samples.counts[code | VARIANT] === 0 || this.asText(code)) continue;
      const style = this.styleOf(code, own);
      if (type === 'boolean') fit(this.flagsAsNumbers ? 1 : samples.counts[code] === 0, style);
      for (const value of samples.numbers(code)) fit(value, style);
    }
  }

  /** The room that values which are yet to come may need, by the declared type. */
  room(): number {
    const { column } = this.field;
    const declared = column.type === 'mixed' ? [] : [column.type];
    const types = new Set<ValueType>([...declared, ...this.types]);
    // A column without a type or a value so far may hold anything.
    if (types.size === 0) types.add('timestamp');
    return Math.max(
      ...Array.from(types, (type) => {
        const precision = type === column.type ? column.precision : undefined;
        const scale = type === column.type ? column.scale : undefined;
        const style = this.styleOf(kindOf(type, TIME_TYPES.has(type) && scale !== 0));
        if (type === 'boolean' || column.flag) return cellPixels(false, style);
        if (TIME_TYPES.has(type)) return cellPixels(type === 'duration' ? LONG_DURATION : WIDEST_MOMENT, style);
        return NUMBER_TYPES.has(type) ? roomForNumbers(style, precision && precision - (scale ?? 0)) : 0;
      }),
    );
  }
}

/** The width for any number of so many whole digits, which are at most 15 in a number cell. */
export function roomForNumbers(style: ResolvedStyle, wholeDigits: number = MAX_SIGNIFICANT_DIGITS): number {
  const code = style.numberFormat ?? 'General';
  if (formatKind(code) !== 'number') return cellPixels(WIDEST_MOMENT, style);
  if (code === 'General') return cellPixels(WIDEST_GENERAL, style);
  const digits = Math.max(1, Math.min(wholeDigits, MAX_SIGNIFICANT_DIGITS));
  return cellPixels(-(10 ** digits) * 0.8765432109876543, style);
}

export function headerStyle(field: Field): ResolvedStyle {
  const wrap = field.header.includes('\n') ? { alignment: { wrap: true } } : undefined;
  return mergeStyles({ font: { bold: true } }, wrap, field.options.headerStyle);
}
