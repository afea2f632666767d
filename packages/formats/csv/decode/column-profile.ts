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

/** Narrows down the ways in which every value of a column can be read. */
export class ColumnProfile {
  ways = Object.keys(READERS) as Way[];
  first: Example | undefined;
  /** A value that the ways which are left read differently. */
  ambiguous: Example | undefined;
  shortYear: Example | undefined;
  /** For each way, the format that all values share, or `''` once two differ. */
  readonly formats: Partial<Record<Way, string>> = {};

  /** Whether a value would leave the column a type. */
  accepts(text: string): boolean {
    return this.ways.some((way) => READERS[way](text));
  }

  /** `text` is trimmed and not empty. */
  add(text: string, row: number): void {
    if (this.ways.length === 0 || isErrorValue(text)) return;
    this.first ??= { row, text };
    let earlier: number | undefined;
    for (const way of this.ways) {
      const reading = READERS[way](text);
      if (!reading) {
        this.ways = this.ways.filter((other) => other !== way);
        continue;
      }
      if (earlier !== undefined && earlier !== reading.value) this.ambiguous ??= { row, text };
      earlier = reading.value;
      this.formats[way] =
        (this.formats[way] ?? reading.numberFormat) === reading.numberFormat ? reading.numberFormat : '';
      if ((way === 'dmy' || way === 'mdy') && !this.shortYear && hasShortYear(text)) this.shortYear = { row, text };
    }
  }
}
