import type { TimeZone } from '../../core/index.js';
import type { Column, ColumnBatch, Vector } from '../../table/index.js';
import { DateNumbers } from './date-numbers.js';
import { type Field, NUMBER_TYPES } from './fields.js';
import { isMomentType } from './moments.js';
import type { Note } from './note.js';
import { StoredDates } from './stored-dates.js';
import { TypeConverter } from './type-converter.js';
import { withValidText } from './utf8-guard.js';

/** Takes one field's values through the steps before its callbacks and after them. */
export class FieldReader {
  readonly #field: Field;
  readonly #zone: TimeZone | undefined;
  readonly #dates: DateNumbers;
  #stored: StoredDates | undefined;
  #converter: TypeConverter | undefined;

  constructor(field: Field, zone: TimeZone | undefined) {
    this.#field = field;
    this.#zone = zone;
    this.#dates = new DateNumbers(field.options.dateUnit);
  }

  /** Whether `dateUnit` was given, and no number has been read by it. */
  get unitUnused(): boolean {
    return this.#dates.given !== undefined && !this.#dates.used;
  }

  /** The source's values as callbacks are to see them. `rows` is a slice of `whole`, which has more to tell a unit by. */
  fromSource(rows: ColumnBatch, whole: ColumnBatch, note: Note): Vector {
    const { source, options } = this.#field;
    const { column, index } = source as NonNullable<Field['source']>;
    const given = rows.vectors[index];
    const vector = rows.validText ? given : withValidText(given, rows.length, column, note);
    if (!vector.types || column.type === 'time' || !isMomentType(column.type)) return vector;
    if (!options.map && NUMBER_TYPES.has(this.#field.column.type)) return vector;
    this.#dates.learn(whole.vectors[index], whole.length, column);
    this.#stored ??= new StoredDates(column, this.#zone, this.#dates);
    return this.#stored.read(vector, rows.length, note);
  }

  /** The values as the `type` option reads them. `whole` is the batch that they are from, unless a callback gave them. */
  typed(vector: Vector, length: number, whole: ColumnBatch | undefined, note: Note): Vector {
    const { source, options } = this.#field;
    if (options.type === undefined) return vector;
    const column: Column = source?.column ?? this.#field.column;
    if (isMomentType(options.type)) {
      if (whole && source) this.#dates.learn(whole.vectors[source.index], whole.length, column);
      else this.#dates.learn(vector, length, column);
    }
    this.#converter ??= new TypeConverter(this.#field, this.#zone, this.#dates);
    return this.#converter.convert(vector, length, column, note);
  }
}
