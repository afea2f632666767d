import { ERROR_VALUES } from '../../../core/index.js';
import { hasShortYear, readDate, readTime } from './date-text.js';
import { type Reading, readNumber } from './number-text.js';

/** The ways to read a field other than as text. */
export const READERS = {
  '.': (text: string) => readNumber(text, '.'),
  ',': (text: string) => readNumber(text, ','),
  dmy: (text: string) => readDate(text, 'dmy'),
  mdy: (text: string) => readDate(text, 'mdy'),
  time: readTime,
  boolean: (text: string) =>
    /^(?:true|false)$/i.test(text) ? { value: Number(text.length === 4), numberFormat: 'General' } : undefined,
} satisfies Record<string, (text: string) => Reading | undefined>;

export type Way = keyof typeof READERS;

export interface Example {
  row: number;
  text: string;
}

/** A field as it is tried for a type: trimmed, and with the full-width digits of East Asian keyboards as ASCII. */
export function bareField(field: string): string {
  return (/[０-９]/.test(field) ? field.normalize('NFKC') : field).trim();
}

export function isErrorValue(text: string): boolean {
  return text[0] === '#' && (ERROR_VALUES as readonly string[]).includes(text);
}

/** What databases, R, pandas and people write for no value. */
export const USUAL_NULL_MARKS = 'NULL Null null (null) \\N NA N/A n/a n.a. <NA> NaN nan NaT None nil - – —'.split(' ');

const IP_ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;
const MAX_PADDED = 1000;

/** Narrows down the ways in which every value of a column can be read. */
export class ColumnProfile {
  ways = Object.keys(READERS) as Way[];
  count = 0;
  first: Example | undefined;
  /** A value that the ways which are left read differently. */
  ambiguous: Example | undefined;
  shortYear: Example | undefined;
  /** The first currency or percent sign, and the first value with another. */
  unit: string | undefined;
  otherUnit: Example | undefined;
  /** A value such as `8,10`. */
  pair: Example | undefined;
  /** Whether all such values rise as a list would, and how many digits they have after the comma. */
  risingPairs = true;
  readonly pairPlaces = new Set<number>();
  /** What shows commas to be decimal marks: a sign or a separator in an amount, or digits that a list would hardly have. */
  commas: 'amounts' | 'fractions' | undefined;
  /** Whether every value is an IP address, and whether every value is like `101,102`. */
  addresses = true;
  triples = true;
  /** For each way, the format that all values share, or `''` once two differ. */
  readonly formats: Partial<Record<Way, string>> = {};
  /** For each way, the first numbers that end in a zero which their value lacks, such as `1.10`. */
  readonly padded: Partial<Record<Way, Map<number, string>>> = {};
  readonly nullMarks: ReadonlySet<string>;
  /** How many null marks there are, and the first. */
  readonly nulls = { count: 0, row: -1, text: '' };

  constructor(nullMarks: ReadonlySet<string>) {
    this.nullMarks = nullMarks;
  }

  /** Whether a value would leave the column a type. */
  accepts(text: string): boolean {
    return this.ways.some((way) => READERS[way](text));
  }

  /** `text` is trimmed and not empty. */
  add(text: string, row: number): void {
    if (this.ways.length === 0) return;
    if (this.nullMarks.has(text)) {
      if (this.nulls.count++ === 0) Object.assign(this.nulls, { row, text });
      return;
    }
    if (isErrorValue(text)) return;
    this.count++;
    this.first ??= { row, text };
    this.addresses &&= IP_ADDRESS.test(text);
    this.triples &&= /^\d{3}(?:,[1-9]\d\d)+$/.test(text);
    let earlier: number | undefined;
    for (const way of this.ways) {
      const reading: Reading | undefined = READERS[way](text);
      if (!reading) {
        this.ways = this.ways.filter((other) => other !== way);
        continue;
      }
      if (earlier !== undefined && earlier !== reading.value) this.ambiguous ??= { row, text };
      earlier = reading.value;
      this.formats[way] =
        (this.formats[way] ?? reading.numberFormat) === reading.numberFormat ? reading.numberFormat : '';
      if (way === '.' || way === ',') this.#addNumber(way, reading, text, row);
      else if (way !== 'time' && !this.shortYear && hasShortYear(text)) this.shortYear = { row, text };
    }
  }

  #addNumber(way: '.' | ',', { value, unit, padded }: Reading, text: string, row: number): void {
    this.unit ??= unit;
    if (unit && unit !== this.unit) this.otherUnit ??= { row, text };
    if (padded) {
      this.padded[way] ??= new Map();
      // Joining the characters anew lets go of the piece of the file that the text is a slice of.
      if (this.padded[way].size < MAX_PADDED) this.padded[way].set(value, [...text].join(''));
    }
    if (way === '.' || this.commas === 'amounts' || !text.includes(',')) return;
    if (!/^\d+,\d+$/.test(text)) this.commas = 'amounts';
    else if (/^0,\d\d|,0\d|\d\d,0$|\d{3},\d$|\d{4},\d\d$/.test(text)) this.commas = 'fractions';
    else this.pair ??= { row, text };
    const [whole, fraction] = text.split(',');
    this.pairPlaces.add(fraction.length);
    this.risingPairs &&= Number(whole) < Number(fraction);
  }
}
