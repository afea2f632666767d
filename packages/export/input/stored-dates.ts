import { DAY_MS, type TimeZone } from '../../core/index.js';
import { type Column, NumberParser, TimeParser, type Vector, VectorBuilder, valueTypeAt } from '../../table/index.js';
import type { DateNumbers } from './date-numbers.js';
import { NUMBER_TYPES } from './fields.js';
import { addClock, calendarDay } from './moments.js';
import type { Note } from './note.js';
import { rewritten } from './rewritten.js';

/** Reads the numbers and instants that a column declared as dates may hold, as SQLite's do. */
export class StoredDates {
  readonly #column: Column;
  readonly #zone: TimeZone | undefined;
  readonly #dates: DateNumbers;
  readonly #out: VectorBuilder;
  readonly #numbers = new NumberParser();
  readonly #times = new TimeParser();

  constructor(column: Column, zone: TimeZone | undefined, dates: DateNumbers) {
    this.#column = column;
    this.#zone = zone;
    this.#dates = dates;
    this.#out = new VectorBuilder(column.type);
  }

  /** The result is good until the next call. */
  read(vector: Vector, length: number, note: Note): Vector {
    const { bytes, starts, ends } = vector;
    const out = this.#out;
    const times = this.#times;
    const dates = this.#dates;
    for (let i = 0; i < length; i++) {
      if (starts[i] < 0) {
        out.null();
        continue;
      }
      const type = valueTypeAt(vector, i, this.#column);
      if (NUMBER_TYPES.has(type) && this.#numbers.parse(bytes, starts[i], ends[i])) {
        if (dates.read(this.#numbers.value, i, note)) {
          this.#addInstant(dates.epochMs, dates.nanoseconds, 0);
          continue;
        }
      } else if (type === 'timestamptz' && times.moment(bytes, starts[i], ends[i]) && times.zoned) {
        this.#addInstant(times.day * DAY_MS + times.milliseconds - times.offsetMs, times.nanoseconds, times.offsetMs);
        continue;
      }
      out.utf8(bytes, starts[i], ends[i]);
      out.as(type);
    }
    return rewritten(vector, out);
  }

  /** A value in a `date` column keeps its time of day, if it has one. */
  #addInstant(epochMs: number, nanoseconds: number, ownOffsetMs: number): void {
    const offsetMs = this.#zone?.offsetAt(epochMs) ?? 0;
    const mayBeDay = this.#column.type === 'date' && nanoseconds === 0;
    const day = mayBeDay ? (calendarDay(epochMs, ownOffsetMs) ?? calendarDay(epochMs, offsetMs)) : undefined;
    if (day === undefined) addClock(this.#out, 'timestamptz', epochMs + offsetMs, nanoseconds, offsetMs);
    else this.#out.date(day);
  }
}
