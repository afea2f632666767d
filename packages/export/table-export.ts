import { MAX_HEADER_LENGTH, TimeZone } from '../core/index.js';
import type { Job } from '../output/index.js';
import type { FormatLimits, SheetModel } from '../sheet/index.js';
import { type TableSource, TYPE_CODES } from '../table/index.js';
import { BlockScanner } from './cells/index.js';
import { type RowInput, TableInput } from './input/index.js';
import type { LongText } from './long-text.js';
import type { SheetOptions } from './options.js';
import { ColumnPlan, type TableLayout, TablePlan, tableLayout } from './plan/index.js';
import type { TableRequest } from './request.js';
import { PartInput } from './split/index.js';
import { memorySpool, scratchSpool } from './spool.js';
import { TableLinks } from './table-links.js';
import { TableCursor } from './write/index.js';

/** Kept free of a sheet's bytes, for the batch that passes the mark and for what follows the rows. */
const SHEET_BYTES_MARGIN = 256 * 1024 * 1024;

export interface TableContext {
  job: Job;
  limits: FormatLimits;
  longText: LongText;
  /** Set on a sheet that exists, whose look stays unless an option says otherwise. */
  keepsLook: boolean;
  /** Set where the first sheet must declare the styles of those that continue it. */
  stylesFirst: boolean;
  columnOf?(header: string): number;
  /** Called with the number of rows in each batch that was read. */
  onRead(sheet: string, rows: number, phase: 'reading' | 'writing'): void;
}

/** A table's share of one sheet. */
export interface TablePart {
  plan: TablePlan;
  cursor: TableCursor;
}

/** Takes one source through look-ahead and plan, for as many sheets as its rows need. */
export class TableExport {
  readonly source: TableSource;
  readonly options: SheetOptions;
  readonly layout: TableLayout;
  readonly #context: TableContext;
  readonly #input: RowInput;
  readonly #zone: TimeZone | undefined;
  #columns: readonly ColumnPlan[] = [];

  constructor(context: TableContext, { source, options, input }: TableRequest, sheet: string) {
    this.source = source;
    this.options = options;
    this.layout = tableLayout(options, context.limits, sheet);
    this.#context = context;
    this.#zone = options.timeZone === undefined ? undefined : new TimeZone(options.timeZone);
    const limits = { columns: context.limits.columns - this.layout.left, headerLength: MAX_HEADER_LENGTH };
    this.#input = input ?? new TableInput(context.job, source, options, limits);
  }

  get keepsLook(): boolean {
    return this.#context.keepsLook;
  }

  /** Whether rows are left for another sheet. */
  more(): Promise<boolean> {
    return this.#input.more();
  }

  /** Looks ahead through `lookahead` rows, or all that fit the sheet, and enters the table in the sheet's model. Data without columns has no part. */
  async prepare(sheet: SheetModel, name: string, lookahead: number): Promise<TablePart | undefined> {
    const { job, limits, longText, onRead, columnOf, keepsLook, stylesFirst } = this.#context;
    const { options, layout } = this;
    const input = this.#input;
    input.continueAt(sheet.name, layout.dataTop);
    const scanner = new BlockScanner({
      options,
      zone: this.#zone,
      longText: (field, row, text) => {
        const column = (): number => {
          const index = input.fix().findIndex(({ id }) => id === field.id);
          return columnOf?.(input.fix()[index].header) ?? layout.left + index;
        };
        return longText.take(
          text,
          options.longText,
          { sheet: sheet.name, row, column },
          { sheet: sheet.name, row, column: field.name },
        );
      },
    });
    const links = new TableLinks(sheet, job.warnings);
    const hasRoom = async (): Promise<boolean> =>
      (await input.more()) &&
      scanner.rows < layout.capacity &&
      scanner.xmlBytes < limits.sheetBytes - SHEET_BYTES_MARGIN;
    const scan = async (limit: number, phase: 'reading' | 'writing'): Promise<Buffer> => {
      const rows = input.take(Math.min(limit, layout.capacity) - scanner.rows);
      links.take(rows, input.active);
      const block = scanner.scan(rows, input.active);
      await longText.save();
      onRead(sheet.name, rows.length, phase);
      return block;
    };

    const spool = lookahead === Infinity ? scratchSpool(job.createScratch()) : memorySpool();
    let open = await hasRoom();
    while (open && scanner.rows < lookahead) {
      await spool.put(await scan(lookahead, 'reading'));
      open = await hasRoom();
    }
    scanner.release();

    const complete = !open && !(stylesFirst && (await input.more()));
    const sameLook = stylesFirst && this.#columns.length > 0;
    const earlier = this.#columns.length === 0 && input instanceof PartInput ? input.whole : this.#columns;
    const columns = input
      .fix()
      .map(
        (field, index) =>
          new ColumnPlan(field, scanner.of(field), options, { complete, before: earlier[index], sameLook }),
      );
    if (columns.length === 0) {
      while (await input.more()) input.take(Infinity);
      return undefined;
    }
    this.#columns = columns;
    const report = (): void => {
      for (const column of columns) this.#report(column, sheet.name);
      links.place(input.fix(), layout.left);
    };
    report();
    const plan = new TablePlan({
      job,
      sheet,
      options,
      layout,
      columns,
      name,
      rows: scanner.rows,
      complete: !open,
      keepsLook,
      sameLook,
    });
    const nextBlock = async (): Promise<Buffer | undefined> => {
      const spooled = await spool.take();
      if (spooled || !open || !(await hasRoom())) return spooled;
      const block = await scan(Infinity, 'writing');
      report();
      return block;
    };
    return {
      plan,
      cursor: new TableCursor({ sheet: sheet.name, options, layout, plan, registry: job.styles, nextBlock }),
    };
  }

  #report(plan: ColumnPlan, sheet: string): void {
    const { findings } = plan.scanner;
    // A column that became text keeps every digit.
    if (plan.asText(TYPE_CODES.decimal)) findings.forget('NUMBER_ROUNDED');
    findings.report(this.#context.job.warnings, sheet, plan.field.name);
  }
}
