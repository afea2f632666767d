import { MAX_TEXT_LENGTH } from '../core/index.js';
import type { Job } from '../output/index.js';
import {
  type BookWriter,
  type CellRange,
  columnLetters,
  cutText,
  emptySheet,
  formulasIn,
  type SheetModel,
  type TableModel,
  withoutTabState,
} from '../sheet/index.js';
import { BookNames, type ReservedNames } from './book-names.js';
import { Findings } from './cells/index.js';
import { reportIgnored } from './ignored-options.js';
import { LONG_TEXT_SHEET, LongText } from './long-text.js';
import { type SheetOptions, tableNameOf } from './options.js';
import { blocksOf } from './overlaps.js';
import { hasTotals } from './plan/index.js';
import type { SheetReport } from './report.js';
import type { TableRequest } from './request.js';
import { addBounds, type NamedTable, planSheet, type SheetPlan } from './sheet-plan.js';
import { TableExport } from './table-export.js';
import { type LooseCells, mergeRows, type TableCursor } from './write/index.js';

/** A sheet's tables, and the cells that they and their titles take. */
export interface PlannedData {
  tables: TableModel[];
  blocks: CellRange[];
  /** The rows of data in all. */
  rows: number;
}

/** Writes a workbook's sheets, from tables, single cells or both. Table exports and the cell-level API share it. */
export class BookBuilder {
  readonly names: BookNames;
  /** Data rows of tables written so far, the sheet of long text aside. */
  rows = 0;
  /** Set for a format that declares its styles first and will not wait: all that might be needed are registered up front. */
  stylesFirst = false;
  readonly #job: Job;
  readonly #writer: BookWriter;
  readonly #longText: LongText;
  readonly #reports: SheetReport[] = [];
  readonly #planned = new Map<SheetModel, SheetPlan>();
  #rowsRead = 0;

  constructor(job: Job, writer: BookWriter, reserved: ReservedNames = {}) {
    this.names = new BookNames(job.warnings, reserved);
    this.#job = job;
    this.#writer = writer;
    this.#longText = new LongText(job);
  }

  /** Applies the `longText` option to a single cell's text. */
  fitText(text: string, policy: SheetOptions['longText'], at: { sheet: string; row: number; column: number }): string {
    if (text.length <= MAX_TEXT_LENGTH) return text;
    const column = columnLetters(at.column);
    const code = this.#longText.take(text, policy, { ...at, column: () => at.column }, { ...at, column });
    const findings = new Findings();
    const start = Buffer.from(cutText(text, 100));
    findings.note(code, at.row, start, 0, start.length);
    findings.report(this.#job.warnings, at.sheet, column);
    return cutText(text, MAX_TEXT_LENGTH);
  }

  /**
   * Reads a sheet's tables to their ends and enters them in its model, ahead of `writeSheet`. It is for a format that
   * needs a table's range to write an earlier sheet's formulas, and for a sheet that exists already.
   */
  async planSheet(sheet: SheetModel, requests: readonly TableRequest[]): Promise<PlannedData> {
    const plan = await planSheet(this.#job, sheet, this.#open(sheet, requests), true);
    this.#planned.set(sheet, plan);
    const plans = plan.placed.map(({ plan }) => plan);
    const rows = plans.reduce((sum, { rows }) => sum + rows, 0);
    return { tables: plans.map(({ model }) => model), blocks: plan.placed.flatMap(blocksOf), rows };
  }

  /** Writes a sheet, and after it those that its last table runs on into. Sources are read one after another. Gives the first sheet's tables. */
  async writeSheet(sheet: SheetModel, requests: readonly TableRequest[], cells?: LooseCells): Promise<TableModel[]> {
    const job = this.#job;
    const plan = this.#planned.get(sheet) ?? (await planSheet(job, sheet, this.#open(sheet, requests)));
    await this.#write(plan, cells);

    const last = plan.tables.at(-1);
    while (last && (await last.table.more())) {
      const next = emptySheet(this.names.freeSheet(sheet.name), withoutTabState(sheet.settings));
      const message = `The rows of "${sheet.name}" do not fit one sheet, and continue on "${next.name}".${hasTotals(last.table.options) ? " Each sheet's totals cover its own rows." : ''}`;
      job.warnings.add('SHEET_CONTINUED', message, { sheet: sheet.name });
      await this.#write(await planSheet(job, next, [{ ...last, name: this.names.deriveTable(last.name) }]));
    }
    return plan.placed.map(({ plan }) => plan.model);
  }

  async finish(): Promise<SheetReport[]> {
    if (this.#longText.used) {
      const sheet = emptySheet(this.names.freeSheet(LONG_TEXT_SHEET));
      await this.writeSheet(sheet, [{ source: this.#longText, options: { lookahead: 100 }, keepsLook: true }]);
    }
    this.names.checkFormulas();
    await this.#writer.finish();
    return this.#reports;
  }

  #open(sheet: SheetModel, requests: readonly TableRequest[]): NamedTable[] {
    const job = this.#job;
    this.names.useSheet(sheet.name);
    return requests.map((request) => {
      const { source, options, input, columnOf, keepsLook = false } = request;
      reportIgnored(job, request, sheet.name);
      const rules = Object.values(options.columns ?? {}).map((column) => [
        column?.conditionalFormat,
        column?.validation,
      ]);
      for (const text of formulasIn([options.computed, rules])) this.names.noteFormula(text, sheet.name);
      const onRead = (name: string, rows: number, phase: 'reading' | 'writing'): void => {
        this.#rowsRead += rows;
        if (phase === 'reading' && !input && source !== this.#longText) job.progress(phase, name, this.#rowsRead);
      };
      const context = {
        job,
        limits: this.#writer.limits,
        longText: this.#longText,
        onRead,
        columnOf,
        keepsLook,
        stylesFirst: this.stylesFirst,
      };
      const given = tableNameOf(options);
      const name = given === undefined ? this.names.deriveTable(sheet.name) : this.names.givenTable(given);
      return { table: new TableExport(context, { source, options, input }, sheet.name), name };
    });
  }

  async #write(sheetPlan: SheetPlan, cells?: LooseCells): Promise<void> {
    const job = this.#job;
    const { sheet, tables, placed } = sheetPlan;
    const cursors = placed.map(({ cursor }) => cursor);
    addBounds(sheetPlan, cells !== undefined);
    if (this.stylesFirst) this.#registerAllStyles(cursors);

    const counted = tables[0]?.table.source !== this.#longText;
    const written = (): number => cursors.reduce((sum, cursor) => sum + cursor.rows, 0);
    const onFlush = async (): Promise<void> => {
      job.progress('writing', sheet.name, this.rows + (counted ? written() : 0));
      await this.#longText.save();
      await job.breathe();
    };
    await onFlush();
    const out = await this.#writer.addSheet(sheet);
    await mergeRows(out, { sheet: sheet.name, rowLimit: this.#writer.limits.rows, tables: cursors, cells, onFlush });
    await out.end();
    await onFlush();
    if (counted) this.rows += written();
    this.#reports.push({ name: sheet.name, rows: written(), columns: placed.flatMap(({ plan }) => plan.report()) });
  }

  #registerAllStyles(cursors: readonly TableCursor[]): void {
    for (const cursor of cursors) cursor.registerAllStyles();
    // Those of the sheet of long text.
    for (const style of [{ font: { bold: true } }, { numberFormat: '0' }, { alignment: { wrap: true } }])
      this.#job.styles.add(style);
  }
}
