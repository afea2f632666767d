import { ABSENT, pathReader } from '../../../adapters/rows/index.js';
import { inCode, optionName, TimeZone, type Warnings } from '../../core/index.js';
import { type ColumnBatch, type TableSource, type Vector, VectorBuilder } from '../../table/index.js';
import { columnsIn } from '../options.js';
import { type CallbackRows, recordsOf, runCallback, runConverters } from './callbacks.js';
import { StylePool } from './cell-results.js';
import { type CellTexts, cellTexts } from './cell-text.js';
import { FieldReader } from './field-reader.js';
import type { Field, FieldSet } from './fields.js';
import { hasCallbacks, type InputOptions } from './input-options.js';
import { withLinks } from './links.js';
import { type Note, noteTaker } from './note.js';
import { blankVector, rowStylesOf, withRowStyles } from './row-styles.js';

/** Where some rows' first one stands, in the source and on the sheet. */
export interface RowsPlace {
  sheet: string;
  index: number;
  row: number;
}

export interface Values {
  /** By `Field.id`. A field without one is all NULL here. */
  vectors: (Vector | undefined)[];
  /** Each row's value of the `splitBy` column. */
  keys?: CellTexts;
}

/** Takes a source's values to the output's: valid text and stored dates first, then converters, `map`, `type`, links and styles. */
export class ValueSteps {
  /** Whether a function of the user's will be shown the values. */
  readonly wantsValues: boolean;
  readonly #source: TableSource;
  readonly #options: InputOptions;
  readonly #set: FieldSet;
  readonly #warnings: Warnings;
  readonly #zone: TimeZone | undefined;
  /** Whether an option may need a column that is not shown. */
  readonly #namesColumns: boolean;
  /** The options that name something which is no column, by that name, and the names that some row had all the same. */
  readonly #wanted = new Map<string, string>();
  readonly #found = new Set<string>();
  readonly #styles = new StylePool();
  /** By field id. */
  readonly #readers: FieldReader[] = [];

  constructor(source: TableSource, options: InputOptions, set: FieldSet, warnings: Warnings) {
    this.#namesColumns =
      options.splitBy !== undefined || columnsIn(options).some(({ link }) => typeof link === 'string');
    this.wantsValues =
      hasCallbacks(options) ||
      (this.#namesColumns && source.selected === true) ||
      Boolean(options.converters?.length && !source.converts);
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
  run(fields: readonly Field[], slice: ColumnBatch, whole: ColumnBatch, at: RowsPlace): Values {
    const { converters = [], rowStyle, splitBy } = this.#options;
    const notes: Note[] = [];
    for (const { id, name } of fields) notes[id] = noteTaker(this.#warnings, at.sheet, name, at.row);

    const batch = { ...slice, vectors: [...slice.vectors] };
    // Callbacks see the columns that are left out too, but what happens to those is nothing to report.
    for (const field of this.wantsValues || this.#namesColumns || converters.length > 0
      ? this.#set.fromSource
      : fields) {
      if (!field.source) continue;
      batch.vectors[field.source.index] = this.#readerOf(field).fromSource(slice, whole, notes[field.id] ?? (() => {}));
    }
    let made: CallbackRows | undefined;
    const rows = (): CallbackRows => {
      made ??= { ...at, length: batch.length, records: recordsOf(batch, this.#set.fromSource), styles: this.#styles };
      return made;
    };

    const givenOf = ({ source }: Field): Vector | undefined => source && batch.vectors[source.index];
    const written: (Vector | undefined)[] = [];
    const writtenOf = (field: Field): Vector | undefined => {
      if (field.id in written) return written[field.id];
      const given = givenOf(field);
      let vector = given;
      if (vector && converters.length > 0 && !this.#wasConverted(field)) {
        vector = runConverters(converters, field, vector, rows());
      }
      if (field.options.map || field.computed?.value) vector = this.#runCallback(field, vector, rows());
      const evidence = vector === given ? whole : undefined;
      written[field.id] =
        vector && this.#readerOf(field).typed(vector, batch.length, evidence, notes[field.id] ?? (() => {}));
      return written[field.id];
    };
    const textsOf = (name: string, option: string): CellTexts => {
      const field = this.#set.find(name);
      if (field) return cellTexts(writtenOf(field), field.column, this.#zone);
      const column = { name, type: 'mixed' } as const;
      let vector = this.#outsideColumn(name, option, slice, at);
      // What a converter masks in a cell must not show in an address or a sheet's name.
      if (converters.length > 0)
        vector = runConverters(converters, { id: -1, name, header: name, column, options: {} }, vector, rows());
      return cellTexts(vector, column, this.#zone);
    };

    const styles = rowStyle && rowStylesOf(rowStyle, rows());
    const vectors: (Vector | undefined)[] = [];
    for (const field of fields) {
      let vector = writtenOf(field);
      if (field.computed && field.options.link) vector ??= blankVector(batch.length);
      if (vector && field.options.link !== undefined) {
        const inputs = { given: givenOf(field) ?? vector, length: batch.length, rows };
        vector = withLinks(field, vector, { ...inputs, textsOf: (name) => textsOf(name, 'link') });
      }
      vectors[field.id] = styles ? withRowStyles(vector, styles, rows()) : vector;
    }
    return { vectors, keys: splitBy === undefined ? undefined : textsOf(splitBy, 'splitBy') };
  }

  /** A key of the rows that is no column: one that `select` has left out, or that no row has had so far. */
  #outsideColumn(name: string, option: string, { records, length }: ColumnBatch, at: RowsPlace): Vector {
    if (!this.#source.discovers && !records) this.#set.named(name, option, at.sheet);
    const builder = new VectorBuilder('mixed');
    const read = pathReader(name);
    const values = Array.from({ length }, (_, row) => {
      const value = records ? read(records[row]) : ABSENT;
      if (value !== ABSENT) this.#found.add(name);
      return value === ABSENT ? null : (value ?? null);
    });
    for (const value of values) builder.value(value);
    this.#wanted.set(name, option);
    return { ...builder.finish(), values };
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
    for (const [name, option] of this.#wanted) if (!this.#found.has(name)) this.#set.named(name, option, sheet);
    for (const field of fields) {
      if (field.options.link === true && field.computed && !field.computed.value) {
        const message = `Column "${field.name}": ${optionName('link: true')} has no effect, as the formula's results are not known. Give the column ${inCode('a value function, or ')}a pattern as ${optionName('its link')}.`;
        this.#warnings.add('OPTION_IGNORED', message, { sheet, column: field.name, topic: 'link' });
      }
      if (!this.#readerOf(field).unitUnused) continue;
      const message = `Column "${field.name}": ${optionName('dateUnit')} has no effect, as none of its values is a number that is read as a date. Give the column ${optionName('a type')} such as 'timestamp', or leave ${optionName('dateUnit')} out.`;
      this.#warnings.add('OPTION_IGNORED', message, { sheet, column: field.name, topic: 'dateUnit' });
    }
  }
}
