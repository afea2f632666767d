import { optionName } from '../../../core/index.js';
import { type DateSpeller, dateSpeller, type Moment } from './date-speller.js';
import type { CsvOptions } from './options.js';

type Kind = 'date' | 'timestamp';

/** Spells dates and timestamps as `dateFormat` and `timestampFormat` ask, and says where they cannot. */
export class DateFields {
  readonly #spellers: Record<Kind, DateSpeller | undefined>;
  readonly #warn: (message: string, column: number) => void;
  readonly #zoneless = new Set<number>();
  /** Whether a pattern has been applied, or its being of no use reported. */
  #settled = false;
  #missed: number | undefined;

  constructor({ dateFormat, timestampFormat }: CsvOptions, warn: (message: string, column: number) => void) {
    this.#spellers = {
      date: dateFormat === undefined ? undefined : dateSpeller(dateFormat, 'csv.dateFormat'),
      timestamp: timestampFormat === undefined ? undefined : dateSpeller(timestampFormat, 'csv.timestampFormat'),
    };
    this.#warn = warn;
  }

  /** Nothing, if the kind has no pattern. */
  spell(kind: Kind, moment: Moment, column: number): string | undefined {
    const speller = this.#spellers[kind];
    if (!speller) {
      this.#missed ??= column;
      return undefined;
    }
    this.#settled = true;
    if (speller.hasOffset && moment.offsetMs === undefined && !this.#zoneless.has(column)) {
      this.#zoneless.add(column);
      this.#warn(
        `${optionName(`csv.${kind}Format`)} asks for an offset from UTC, which these values lack, so it was left out.`,
        column,
      );
    }
    return speller.spell(moment);
  }

  /** The two options are easily mixed up, as a JavaScript `Date` is a timestamp. */
  endRow(): void {
    if (this.#settled || this.#missed === undefined) return;
    this.#settled = true;
    const [given, held] = this.#spellers.date ? ['date', 'timestamp'] : ['timestamp', 'date'];
    this.#warn(
      `${optionName(`csv.${given}Format`)} does not apply to this column, which holds ${held}s. Give ${optionName(`csv.${held}Format`)} for them.`,
      this.#missed,
    );
  }
}
