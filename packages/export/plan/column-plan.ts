import { daySerial, epochDay, MAX_SIGNIFICANT_DIGITS } from '../../core/index.js';
import { cellPixels, formatKind, mergeStyles, type ResolvedStyle, type Style } from '../../sheet/index.js';
import { TYPE_CODES, VALUE_TYPES, type ValueType } from '../../table/index.js';
import {
  type ColumnScanner,
  kindOf,
  LONG,
  Places,
  type Samples,
  TIME_TYPES,
  typeOfKind,
  VARIANT,
} from '../cells/index.js';
import { type Field, NUMBER_TYPES } from '../input/index.js';
import type { SheetOptions } from '../options.js';
import { isQuantity } from '../theme/index.js';
import { type ColumnFacts, formatOf } from './column-styles.js';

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

export interface ColumnHistory {
  /** Whether the look-ahead saw every value that the column's formats must suit. */
  complete: boolean;
  /** The column on the sheet that this one continues, or that of all the rows which were split. */
  before?: ColumnPlan;
  /** Set where a sheet that continues another can have no new styles. */
  sameLook: boolean;
}

/** How one column's cells are written, from what the look-ahead saw. */
export class ColumnPlan {
  readonly field: Field;
  readonly scanner: ColumnScanner;
  readonly facts: ColumnFacts;
  /** The types of the values that were seen. */
  readonly types: ValueType[];
  /** What the table's look gives every cell, and the header. The user's styles go over these. */
  look: Style | undefined;
  headerLook: Style = { font: { bold: true } };
  readonly #formats: SheetOptions['formats'];

  constructor(
    field: Field,
    scanner: ColumnScanner,
    options: SheetOptions,
    { complete, before, sameLook }: ColumnHistory,
  ) {
    const earlier = before?.facts;
    this.field = field;
    this.scanner = scanner;
    this.#formats = options.formats;
    const all = scanner.allSamples;
    const kinds = [...scanner.samples.counts.keys()].filter((kind) => all.some(({ counts }) => counts[kind] > 0));
    this.types = [...new Set(kinds.map(typeOfKind))];
    const { types } = this;
    const { places } = scanner;
    if (earlier) places.include(earlier.numbers.places);
    const thousands = options.theme === 'report' && isQuantity(field, places);
    this.facts = {
      longNumbers: earlier?.longNumbers || kinds.some((kind) => kind & LONG),
      nonIntegers: earlier?.nonIntegers || types.some((type) => type !== 'integer' && NUMBER_TYPES.has(type)),
      floats: earlier?.floats || types.includes('float'),
      fractions: earlier?.fractions || kinds.some((kind) => kind & VARIANT && TIME_TYPES.has(typeOfKind(kind))),
      timesOfDay: earlier?.timesOfDay || scanner.timesOfDay || !complete || (!earlier && scanner.values === 0),
      // A copy, since the scanner goes on and the format must not change with it.
      numbers: {
        places: Object.assign(new Places(), places),
        complete,
        thousands,
        totalled: field.options.total !== undefined,
      },
      notFlag: earlier?.notFlag || types.includes('integer'),
      themed: options.theme === 'report',
    };
    if (!before || !sameLook) return;
    Object.assign(this.facts, { numbers: before.facts.numbers, timesOfDay: true });
    this.look = before.look;
    this.headerLook = before.headerLook;
  }

  /** Whether a kind of number is written as text. A mixed column with floats in it is no column of ids, so there only the long ones are. */
  asText(kind: number): boolean {
    const type = typeOfKind(kind);
    if (kind & LONG) return true;
    const { longNumbers, floats } = this.facts;
    if (!longNumbers || !NUMBER_TYPES.has(type)) return false;
    return this.field.column.type !== 'mixed' || !floats;
  }

  /** Also counts those that came after the look-ahead. */
  get hasLongNumbers(): boolean {
    return this.scanner.allSamples.some(({ counts }) => counts.some((count, kind) => count > 0 && kind & LONG));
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

  /** `own` is a single cell's style. */
  styleOf(kind: number, own?: Style): ResolvedStyle {
    const { style, numberFormat, wrap } = this.field.options;
    // As text by format too, a long number survives being edited.
    if (this.asText(kind)) return mergeStyles(this.look, style, own, { numberFormat: '@' });
    const type = typeOfKind(kind) === 'boolean' && this.flagsAsNumbers ? 'integer' : typeOfKind(kind);
    const variant = (kind & VARIANT) !== 0;
    const byType = formatOf(this.field, this.#formats, this.facts, { type, variant });
    const wraps = type === 'text' && (wrap ?? variant) ? { alignment: { wrap: true } } : undefined;
    return mergeStyles({ numberFormat: byType }, this.look, wraps, style, { numberFormat }, own);
  }

  get headerStyle(): ResolvedStyle {
    const { header, options } = this.field;
    return mergeStyles(
      this.headerLook,
      header.includes('\n') ? { alignment: { wrap: true } } : undefined,
      options.headerStyle,
    );
  }

  /** Whether an empty cell shows something, such as a fill or a border. */
  get stylesBlanks(): boolean {
    return this.field.options.style !== undefined || this.look?.border !== undefined;
  }

  /** The side that most of the column's values stand on. */
  get side(): 'left' | 'center' | 'right' {
    const { type, field, scanner } = this;
    const cells = { left: 0, center: 0, right: 0 };
    for (const { counts } of scanner.allSamples) {
      for (const [kind, count] of counts.entries()) if (count > 0) cells[this.#sideOf(kind)] += count;
    }
    const side = (['left', 'center', 'right'] as const).reduce((a, b) => (cells[b] > cells[a] ? b : a));
    if (cells[side] > 0) return side;
    // The results of a formula are not known, but one that handles no text is all but sure to give numbers.
    if (field.computed)
      return field.options.numberFormat !== undefined || !/["&]/.test(field.computed.formula) ? 'right' : 'left';
    return type === 'mixed' ? 'left' : this.#sideOf(TYPE_CODES[type]);
  }

  #sideOf(kind: number): 'left' | 'center' | 'right' {
    const type = typeOfKind(kind);
    if (type === 'boolean') return this.flagsAsNumbers ? 'right' : 'center';
    return TIME_TYPES.has(type) || (NUMBER_TYPES.has(type) && !this.asText(kind)) ? 'right' : 'left';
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
