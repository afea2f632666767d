import { describeValue, optionName, RowcastError, toRowcastError } from '../../core/index.js';
import type { Job } from '../../output/index.js';
import { BATCH_ROWS, type ColumnBatch, type TableSource } from '../../table/index.js';
import { BatchReader } from './batch-reader.js';
import { type Field, FieldSet } from './fields.js';
import { withHeaders } from './headers.js';
import { type InputOptions, ignoredIndex } from './input-options.js';
import { ValueSteps, type Values } from './value-steps.js';

/** Some rows after `select`, `map` and `type`. */
export interface Rows extends Values {
  length: number;
  /** The sheet row of the first. */
  firstRow: number;
}

export interface HeaderLimits {
  columns: number;
  headerLength: number;
}

/** Where a table's rows come from: its source, or its share of a source that was split. */
export type RowInput = Pick<TableInput, 'rows' | 'active' | 'continueAt' | 'more' | 'fix' | 'take'>;

/** Keeps one step's work short, however wide the table. */
const STEP_CELLS = 100_000;
/** Steps start this small and double, as code that has not been optimised yet would hold the event loop for long. */
const FIRST_STEP_CELLS = 2000;

/** Reads a source for an export: names its columns, and applies `select`, converters, `map`, `type` and `maxRows`. */
export class TableInput {
  /** Rows handed out so far. */
  rows = 0;
  /** The fields that rows have vectors for. Until they are fixed, more may come. */
  active: readonly Field[] = [];
  readonly #job: Job;
  readonly #source: TableSource;
  readonly #options: InputOptions;
  readonly #limits: HeaderLimits;
  readonly #reader: BatchReader;
  readonly #set: FieldSet;
  readonly #steps: ValueSteps;
  #ended = false;
  #fixed: readonly Field[] | undefined;
  #sheet = '';
  /** The sheet row less the source's row. */
  #rowOffset = 0;

  constructor(job: Job, source: TableSource, options: InputOptions, limits: HeaderLimits) {
    this.#job = job;
    this.#source = source;
    this.#options = options;
    this.#limits = limits;
    this.#set = new FieldSet(options);
    this.#steps = new ValueSteps(source, options, this.#set, job.warnings);
    const reader = new BatchReader(source, {
      signal: job.signal,
      timeZone: options.timeZone,
      wantsComments: options.columnComments,
      wantsValues: this.#steps.wantsValues,
      warn: (code, message, { row, ...details } = {}) => {
        job.warnings.add(code, message, {
          ...details,
          sheet: this.#sheet,
          row: row === undefined ? row : row + this.#rowOffset,
        });
      },
      fail: (error) => job.fail(error),
    });
    job.defer(() => reader.close());
    this.#reader = reader;
  }

  /** Says where the next row will land, for errors and warnings. */
  continueAt(sheet: string, row: number): void {
    this.#sheet = sheet;
    this.#rowOffset = row - this.rows;
  }

  /** Whether rows are left. When none are, the source has let go of its connection. */
  async more(): Promise<boolean> {
    await this.#job.breathe();
    const more = await this.#reader.more().catch((error: unknown) => {
      throw this.#placed(toRowcastError(error, 'SOURCE_FAILED', 'Reading the data failed'));
    });
    const { columns } = this.#reader.batch;
    if (columns.length > this.#set.fromSource.length) {
      this.#set.extend(columns);
      if (!this.#fixed) this.#activate();
    }
    if (!more && !this.#ended) this.#end();
    return more;
  }

  #end(): void {
    this.#ended = true;
    const sheet = this.#sheet;
    const ignored = ignoredIndex(this.#source, this.#options);
    if (ignored) this.#job.warnings.add('OPTION_IGNORED', ignored, { sheet, topic: 'index' });
    if (this.rows > 0) this.#steps.reportUnused(this.active, sheet);
  }

  /** The columns for keys that `columns` names and no row has had. Only rows have optional keys. */
  #optional(): Field[] {
    if (this.#source.discovers && this.#source.converts) this.#set.awaitDescribed();
    return this.#set.awaited;
  }

  #placed(error: RowcastError): RowcastError {
    if (error.sheet !== undefined || error === this.#job.signal.reason) return error;
    const row = error.row === undefined ? undefined : error.row + this.#rowOffset;
    return Object.assign(error, { sheet: this.#sheet }, row === undefined ? {} : { row });
  }

  #activate(): void {
    if (!this.#source.discovers) {
      this.fix();
      return;
    }
    const select = this.#source.selected ? undefined : this.#options.select;
    const wanted = this.#set.fromSource.filter(({ name }) => !select || select.includes(name));
    const kept = [...wanted, ...this.#optional()].filter((field) => !this.#set.isOmitted(field));
    this.active = [...kept, ...this.#set.computed];
    this.#checkCount(this.active.length);
  }

  #checkCount(count: number): void {
    if (count <= this.#limits.columns) return;
    const message = `The table has ${count} columns, and the sheet has room for ${this.#limits.columns}. Choose some with ${optionName('select')}, or export CSV.`;
    throw new RowcastError('LIMIT_EXCEEDED', message, { sheet: this.#sheet });
  }

  /** The output's columns, in order. From the first call on they do not change. */
  fix(): readonly Field[] {
    if (this.#fixed) return this.#fixed;
    const set = this.#set;
    const sheet = this.#sheet;
    const select = this.#source.selected ? undefined : this.#options.select;
    const { omit = [], splitBy } = this.#options;
    const described = Object.keys(this.#options.columns ?? {});
    // Without a row there was nothing to discover columns in, so the options are all that names them.
    if (set.fromSource.length === 0 && this.rows === 0) {
      set.extend(
        [...new Set([...(select ?? described), ...described, ...omit])].map((name) => ({ name, type: 'mixed' })),
      );
    }
    const { order } = this.#reader.batch;
    const shown = order?.length ? order.map((index) => set.fromSource[index]) : set.fromSource;
    const optional = this.#optional();
    const selected = select?.map((name) => set.named(name, 'select', sheet)) ?? [...shown, ...optional];
    const picked = selected.filter((field) => !set.isOmitted(field));
    // A source that selects shows no other columns, and none of those can reach the file.
    if (!this.#source.selected || !this.#options.select) set.checkOmitted(sheet);
    const knowsColumns = !this.#source.discovers && !this.#source.selected && this.#reader.batch.columns.length > 0;
    if (splitBy !== undefined && knowsColumns && !set.find(splitBy)) set.named(splitBy, 'splitBy', sheet);
    if (
      picked.length === 0 &&
      selected.length > 0 &&
      this.#reader.batch.columns.length > 0 &&
      set.computed.length === 0
    ) {
      throw new RowcastError('INVALID_OPTION', `${optionName('omit')} leaves no column. Keep at least one.`, { sheet });
    }
    for (const name of described) {
      if (optional.some((field) => field.name === name)) set.refuseTypo(name, sheet);
      else if (this.#options.columns?.[name]) set.named(name, 'columns', sheet);
      if (name === splitBy || !this.#options.columns?.[name] || picked.some((field) => field.name === name)) continue;
      const message = `The options of column "${name}" have no effect on the file, since ${optionName('select')} or ${optionName('omit')} leaves it out.`;
      this.#job.warnings.add('OPTION_IGNORED', message, { sheet, column: name, topic: 'left out' });
    }
    this.#checkCount(picked.length + set.computed.length);
    this.#fixed = withHeaders([...picked, ...set.computed], this.#options, {
      maxLength: this.#limits.headerLength,
      warnings: this.#job.warnings,
      place: { sheet },
    });
    this.active = [...new Set(picked), ...set.computed];
    return this.#fixed;
  }

  /** Up to `limit` rows, after `more`. They are good until the next `more`. */
  take(limit: number): Rows {
    const width = Math.max(1, this.active.length);
    const step = Math.min(BATCH_ROWS, Math.ceil(Math.min(STEP_CELLS, FIRST_STEP_CELLS + this.rows * width) / width));
    const batch = this.#reader.take(Math.min(limit, step));
    const at = { sheet: this.#sheet, index: this.rows, row: this.rows + this.#rowOffset };
    this.rows += batch.length;
    const { maxRows = Infinity, select } = this.#options;
    if (this.rows > maxRows) {
      const message = `The data has more than ${maxRows} rows, which is all that ${optionName('maxRows')} allows. Narrow the query, or raise ${optionName('maxRows')}.`;
      throw new RowcastError('LIMIT_EXCEEDED', message, { sheet: at.sheet, row: maxRows + this.#rowOffset });
    }
    if (this.#fixed && this.#source.discovers && !select) this.#reportLateColumns(batch, at.row);

    return { length: batch.length, firstRow: at.row, ...this.#steps.run(this.active, batch, this.#reader.batch, at) };
  }

  #reportLateColumns(batch: ColumnBatch, firstRow: number): void {
    const planned = new Set(this.active);
    for (const [index, field] of this.#set.fromSource.entries()) {
      if (planned.has(field) || this.#set.isOmitted(field)) continue;
      const starts = batch.vectors[index].starts.subarray(0, batch.length);
      const count = starts.filter((start) => start >= 0).length;
      if (count === 0) continue;
      const message = `The column ${describeValue(field.name)} first appeared after the header had been written, and was left out. Name it in ${optionName('select')}, or raise ${optionName('lookahead')}.`;
      const row = firstRow + starts.findIndex((start) => start >= 0);
      this.#job.warnings.add('LATE_COLUMN', message, { sheet: this.#sheet, column: field.name, row, count });
    }
  }
}
