import { MAX_COLUMN_PIXELS, RowcastError } from '../../core/index.js';
import type { Job } from '../../output/index.js';
import {
  type CellRange,
  cellPixels,
  charactersToPixels,
  DEFAULT_MAX_WIDTH,
  FILTER_BUTTON_PIXELS,
  type Formula,
  pixelsToCharacters,
  type SheetModel,
  type TableModel,
  tableStyleName,
} from '../../sheet/index.js';
import { TYPE_CODES } from '../../table/index.js';
import type { SheetOptions } from '../options.js';
import type { ColumnReport } from '../report.js';
import { type ColumnPlan, headerStyle } from './column-plan.js';
import { checkedFormula, roomForResults } from './computed-column.js';
import type { TableLayout } from './table-layout.js';
import { canTotal, totalFormula, totalPixels, totalStyle } from './totals-row.js';

const DEFAULT_STYLE = 'Medium 9';

export interface TableDraft {
  job: Job;
  sheet: SheetModel;
  options: SheetOptions;
  layout: TableLayout;
  columns: readonly ColumnPlan[];
  name: string;
  /** The rows that the look-ahead saw, and whether they are all of this sheet's. */
  rows: number;
  complete: boolean;
}

/** Fixes a table's place, columns and widths, and enters them in its sheet's model. */
export class TablePlan {
  /** It describes the table also where the file holds only its cells. */
  readonly model: TableModel;
  /** Whether the file knows the table by name. */
  readonly named: boolean;
  readonly columns: readonly ColumnPlan[];
  /** Whether its end is known before its rows are written. */
  readonly complete: boolean;
  readonly #draft: TableDraft;
  /** The ranges that end with the last data row. */
  readonly #dataRanges: CellRange[] = [];
  readonly #pixels: (number | undefined)[];
  #rows = 0;

  constructor(draft: TableDraft) {
    const { sheet, options, layout, columns } = draft;
    this.#draft = draft;
    this.columns = columns;
    this.complete = draft.complete;
    this.named = options.table !== false;
    this.model = this.#describe();
    const { range } = this.model;
    if (this.named) sheet.tables.push(this.model);
    else if (this.model.filter) this.#addFilter();
    sheet.numbersAsText.push(range);
    for (const [index, { field }] of columns.entries()) {
      const rules = field.options.conditionalFormat;
      if (rules === undefined) continue;
      const cells = this.#dataRange({ top: layout.dataTop, left: range.left + index, right: range.left + index });
      sheet.conditionalFormats = [...(sheet.conditionalFormats ?? []), { range: cells, rules: [rules].flat() }];
    }
    this.setRows(draft.complete ? draft.rows : layout.capacity);
    this.#pixels = columns.map((_, index) => this.#fit(index));
  }

  /** Moves the table's end. It keeps one data row even when empty, as Excel demands. */
  setRows(rows: number): void {
    this.#rows = rows;
    const bottom = this.#draft.layout.dataTop + Math.max(1, rows) - 1;
    for (const range of this.#dataRanges) range.bottom = bottom;
    this.model.range.bottom = bottom + Number(this.model.totalsRow);
  }

  total(index: number): Formula | undefined {
    const facts = { named: this.named, rows: this.#rows, hasNullText: this.#draft.options.nullText !== undefined };
    return totalFormula(this.columns[index], this.model, index, facts);
  }

  report(): ColumnReport[] {
    return this.columns.map(({ field, type, style }, index) => {
      const { nativeType, precision, scale } = field.source?.column ?? {};
      const pixels = this.#pixels[index];
      return {
        name: field.name,
        header: field.header,
        type: field.computed ? 'formula' : type,
        nativeType,
        precision,
        scale,
        numberFormat: style.numberFormat ?? 'General',
        width: pixels === undefined ? undefined : pixelsToCharacters(pixels),
      };
    });
  }

  #dataRange(start: Omit<CellRange, 'bottom'>): CellRange {
    const range = { ...start, bottom: start.top };
    this.#dataRanges.push(range);
    return range;
  }

  #addFilter(): void {
    const { sheet, options } = this.#draft;
    if (!sheet.filter) {
      sheet.filter = this.#dataRange(this.model.range);
    } else if (options.autofilter) {
      const message =
        'A sheet has one filter outside tables. Leave table on, or set autofilter: false on the other data.';
      throw new RowcastError('INVALID_OPTION', message, { sheet: sheet.name });
    } else {
      this.model.filter = false;
    }
  }

  #describe(): TableModel {
    const { job, sheet, options, layout, columns, name } = this.#draft;
    const table = typeof options.table === 'object' ? options.table : {};
    const fields = columns.map(({ field }) => field);
    const labelled = columns.some(({ field }) => field.options.totalLabel !== undefined);
    // Other formats have no tables: they get a filter, of which a sheet has one, and nothing to report as lost.
    const hasTables = job.format === 'xlsx';
    const filterTaken = !hasTables && (sheet.filter !== undefined || sheet.tables.some((other) => other.filter));
    return {
      name,
      range: { top: layout.top, left: layout.left, bottom: layout.top, right: layout.left + columns.length - 1 },
      columns: columns.map((plan, index) => {
        const { computed, options: column, header } = plan.field;
        if (column.total && !canTotal(plan)) {
          const message = `Column "${plan.field.name}" holds long numbers as text, which Excel cannot total. Use longNumbers: 'number'.`;
          job.warnings.add('FEATURE_DROPPED', message, { sheet: sheet.name, column: plan.field.name });
        }
        const defaultLabel = layout.totals && index === 0 && !labelled && !column.total ? 'Total' : undefined;
        return {
          name: header,
          formula: computed && checkedFormula(computed, fields, name, sheet.name),
          total: canTotal(plan) ? column.total : undefined,
          totalLabel: column.totalLabel ?? defaultLabel,
          style: plan.style,
        };
      }),
      style: tableStyleName(table.style ?? (hasTables ? DEFAULT_STYLE : 'none')),
      headerRow: layout.header,
      totalsRow: layout.totals,
      filter: layout.header && (options.autofilter ?? !filterTaken),
      bandedRows: table.bandedRows ?? true,
      bandedColumns: table.bandedColumns ?? false,
      firstColumn: table.firstColumn ?? false,
      lastColumn: table.lastColumn ?? false,
    };
  }

  /** Enters a column's width. One that was set by hand stands, and fitted ones give way to the widest. */
  #fit(index: number): number | undefined {
    const { sheet, layout } = this.#draft;
    const { width, hidden } = this.columns[index].field.options;
    const column = { ...sheet.columns[layout.left + index] };
    if (hidden) column.hidden = true;
    if (column.pixels === undefined || column.fitted) {
      const pixels = width === undefined ? this.#autofit(index) : charactersToPixels(width);
      if (width !== undefined) Object.assign(column, { pixels, fitted: false });
      else if (pixels) Object.assign(column, { pixels: Math.max(pixels, column.pixels ?? 0), fitted: true });
    }
    if (Object.keys(column).length > 0) sheet.columns[layout.left + index] = column;
    return column.pixels;
  }

  #autofit(index: number): number | undefined {
    const { options, rows, complete } = this.#draft;
    if (options.autofit === false) return undefined;
    const plan = this.columns[index];
    const { formula, total, totalLabel, name } = this.model.columns[index];
    const seen = plan.widths();
    const texts = [seen.text];
    const values = [seen.values];
    const unknownResults = formula !== undefined && (!complete || plan.scanner.values < rows);
    if (this.model.headerRow)
      texts.push(cellPixels(name, headerStyle(plan.field)) + (this.model.filter ? FILTER_BUTTON_PIXELS : 0));
    if (options.nullText && formula === undefined && (!complete || plan.scanner.values < rows)) {
      texts.push(cellPixels(options.nullText, plan.styleOf(TYPE_CODES.text)));
    }
    if (totalLabel) texts.push(cellPixels(totalLabel, totalStyle(plan, undefined)));
    if (unknownResults) values.push(roomForResults(plan, complete ? formula : '', this.columns));
    else if (!complete) values.push(plan.room());
    if (total && unknownResults && complete) values.push(values[1] + charactersToPixels(String(rows).length * 1.5));
    else if (total) values.push(totalPixels(complete ? this.total(index)?.result : undefined, totalStyle(plan, total)));

    const { minWidth = 0, maxWidth = Math.max(minWidth, DEFAULT_MAX_WIDTH) } =
      typeof options.autofit === 'object' ? options.autofit : {};
    const text = Math.min(Math.max(...texts), charactersToPixels(maxWidth));
    return Math.min(MAX_COLUMN_PIXELS, Math.max(text, charactersToPixels(minWidth), ...values));
  }
}
