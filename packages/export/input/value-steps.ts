import { TimeZone, type Warnings } from '../../core/index.js';
import type { ColumnBatch, TableSource, Vector } from '../../table/index.js';
import { type CallbackRows, recordsOf, runCallback, runConverters } from './callbacks.js';
import { StylePool } from './cell-results.js';
import { FieldReader } from './field-reader.js';
import type { Field, FieldSet } from './fields.js';
import { hasCallbacks, type InputOptions } from './input-options.js';
import { type Note, noteTaker } from './note.js';

/** Where some rows' first one stands, in the source and on the sheet. */
export interface RowsPlace {
  sheet: string;
  index: number;
  row: number;
}

/** Takes a source's values to the output's: valid text and stored dates first, then converters, `map` and `type`. */
export class ValueSteps {
  /** Whether a function of the user's will be shown the values. */
  readonly wantsValues: boolean;
  readonly #source: TableSource;
  readonly #options: InputOptions;
  readonly #set: FieldSet;
  readonly #warnings: Warnings;
  readonly #zone: TimeZone | undefined;
  readonly #styles = new StylePool();
  /** By field id. */
  readonly #readers: FieldReader[] = [];

  constructor(source: TableSource, options: InputOptions, set: FieldSet, warnings: Warnings) {
    this.wantsValues = hasCallbacks(options) || Boolean(options.converters?.length && !source.converts);
    this.#source = source;
    this.#options = options;
    this.#set = set;
    this.#warnings = warnings;
    this.#zone = options.timeZone === undefined ? undefined : new TimeZone(options.timeZone);
  }

  #readerOf(field: Field): FieldReader {
    this.#readers[field.id] ??= new FieldReader(field, this.#zone);
    return this.#readers[field.id];
  }

  #wasConverted({ source }: Field): boolean {
    return Boolean(this.#source.converts && source?.column.type === 'mixed' && !source.column.nativeType);
  }

  /** The fields' vectors by id, for `slice`, which is some rows of the batch `whole`. */
  run(fields: readonly Field[], slice: ColumnBatch, whole: ColumnBatch, at: RowsPlace): (Vector | undefined)[] {
    const { converters = [] } = this.#options;
    const notes: Note[] = [];
    for (const { id, name } of fields) notes[id] = noteTaker(this.#warnings, at.sheet, name, at.row);

    const batch = { ...slice, vectors: [...slice.vectors] };
    // Callbacks see the columns that are left out too, but what happens to those is nothing to report.
    for (const field of this.wantsValues || converters.length > 0 ? this.#set.fromSource : fields) {
      if (!field.source) continue;
      batch.vectors[field.source.index] = this.#readerOf(field).fromSource(slice, whole, notes[field.id] ?? (() => {}));
    }
    let made: CallbackRows | undefined;
    const rows = (): CallbackRows => {
      made ??= { ...at, length: batch.length, records: recordsOf(batch, this.#set.fromSource), styles: this.#styles };
      return made;
    };

    const vectors: (Vector | undefined)[] = [];
    for (const field of fields) {
      const given = field.source && batch.vectors[field.source.index];
      let vector = given;
      if (vector && converters.length > 0 && !this.#wasConverted(field)) {
        vector = runConverters(converters, field, vector, rows());
      }
      if (field.options.map || field.computed?.value) vector = this.#runCallback(field, vector, rows());
      const evidence = vector === given ? whole : undefined;
      vectors[field.id] = vector && this.#readerOf(field).typed(vector, batch.length, evidence, notes[field.id]);
    }
    return vectors;
  }

  #runCallback(field: Field, vector: Vector | undefined, rows: CallbackRows): Vector {
    try {
      return runCallback(field, vector, rows);
    } catch (error) {
      // A misspelt name shows `map` only nulls, and is the fault to tell of.
      if (!field.source && !field.computed) this.#set.refuseTypo(field.name, rows.sheet ?? '');
      throw error;
    }
  }

  /** Reports the options that found nothing to act on in all the rows. */
  reportUnused(fields: readonly Field[], sheet: string): void {
    for (const field of fields) {
      if (!this.#readerOf(field).unitUnused) continue;
      const message = `Column "${field.name}": dateUnit has no effect, as none of its values is a number that is read as a date. Give the column a type such as 'timestamp', or leave dateUnit out.`;
      this.#warnings.add('OPTION_IGNORED', message, { sheet, column: field.name, topic: 'dateUnit' });
    }
  }
}
