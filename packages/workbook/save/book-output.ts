import { RowcastError, withoutUndefined } from '../../core/index.js';
import { BookBuilder, type Report } from '../../export/index.js';
import type { Job } from '../../output/index.js';
import { type BookModel, NameSet, type SheetModel } from '../../sheet/index.js';
import { tableNames, takenNames } from '../names.js';
import type { BookState, SheetState } from '../state/index.js';
import { chartsOf, type PreparedSheet, prepareSheet } from './prepare-sheet.js';
import { References } from './references.js';

/** Data that ran on into a new sheet may have taken a name that a streaming workbook was given later. */
function checkDistinct(names: string[]): string[] {
  const taken = new NameSet();
  const sheet = names.find((name) => taken.claim(name) !== name);
  if (sheet === undefined) return names;
  throw new RowcastError(
    'SHEET_EXISTS',
    `Earlier data did not fit one sheet, and continued on a sheet named "${sheet}". Choose another name.`,
    {
      sheet,
    },
  );
}

/** Adds the rows that have cells of their own, by sheet, to those of the data, and tells the total as progress. */
export function countOwnRows(
  job: Job,
  builder: BookBuilder,
  reports: Report['sheets'],
  ownRows: ReadonlyMap<string, number>,
): Pick<Report, 'rows' | 'sheets'> {
  for (const report of reports) report.rows += ownRows.get(report.name) ?? 0;
  const rows = [...ownRows.values()].reduce((sum, own) => sum + own, builder.rows);
  job.progress('writing', undefined, rows);
  return { rows, sheets: reports };
}

/** Writes a workbook's sheets to one file. */
export class BookOutput {
  readonly #job: Job;
  readonly #book: BookState;
  readonly #tables: NonNullable<BookModel['tables']> = [];
  readonly #model: BookModel = { properties: {}, names: [], tables: this.#tables, lateStyles: true };
  readonly #references = new References();
  /** The sheets that have been written, and how many rows had cells of their own. */
  readonly #written = new Map<string, number>();
  #builder: BookBuilder | undefined;

  constructor(job: Job, book: BookState) {
    this.#job = job;
    this.#book = book;
  }

  /** Writes the next sheets. They are all prepared first, as their formulas may name each other's tables. */
  async write(sheets: readonly SheetState[]): Promise<BookBuilder> {
    const context = { job: this.#job, builder: await this.#open(), references: this.#references };
    // These formats have no tables, and turn each reference to one into its range.
    const needsRanges = ['xls', 'xml'].includes(this.#job.format) && this.#hasFormulas();
    const prepared: PreparedSheet[] = [];
    for (const sheet of sheets) {
      const next = await prepareSheet(sheet, context);
      if (needsRanges) await next.planData();
      this.#noteTables(next.model);
      prepared.push(next);
    }
    for (const { model, write } of prepared) {
      this.#written.set(model.name, await write());
      this.#noteTables(model);
    }
    return context.builder;
  }

  /** Writes the remaining sheets, and completes the file. */
  async finish(): Promise<Pick<Report, 'rows' | 'sheets'>> {
    const { sheets, names } = this.#book;
    if (sheets.length > 0 && sheets.every(({ settings }) => (settings.visibility ?? 'visible') !== 'visible')) {
      throw new RowcastError('INVALID_OPTION', 'Every sheet is hidden, and Excel needs one to show. Make one visible.');
    }
    const builder = await this.write(sheets.slice(this.#written.size));
    for (const { formula, sheet } of names) this.#references.noteName(formula, sheet?.name);
    const reports = await builder.finish();
    this.#references.check(checkDistinct(reports.map(({ name }) => name)), this.#tables);
    return countOwnRows(this.#job, builder, reports, this.#written);
  }

  #hasFormulas(): boolean {
    const { sheets, names } = this.#book;
    return names.length > 0 || sheets.some(({ hasFormulas, tables }) => hasFormulas || tables.length > 0);
  }

  #noteTables({ name, tables }: SheetModel): void {
    for (const table of tables) {
      if (!this.#tables.some((known) => known.table === table)) this.#tables.push({ sheet: name, table });
    }
  }

  /** Brings the model up to date, since a streaming workbook may have gained names and properties. */
  async #open(): Promise<BookBuilder> {
    const book = this.#book;
    Object.assign(this.#model.properties, book.properties, withoutUndefined(this.#job.options.properties ?? {}));
    this.#model.tableNames = tableNames(book);
    this.#model.charts = chartsOf(book.sheets);
    this.#model.names = book.names.map(({ name, formula, sheet }) => ({ name, formula, sheet: sheet?.name }));
    const reserved = { sheets: book.sheets.map(({ name }) => name), tables: takenNames(book) };
    this.#builder ??= new BookBuilder(this.#job, await this.#job.openWriter(this.#model), reserved);
    return this.#builder;
  }
}
