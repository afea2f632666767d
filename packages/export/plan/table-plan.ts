import { MAX_TEXT_LENGTH, optionName, RowcastError } from '../../core/index.js';
import type { Job } from '../../output/index.js';
import {
  type CellRange,
  type ChartModel,
  cutText,
  type Formula,
  mergeStyles,
  pixelsToCharacters,
  type SheetModel,
  type TableModel,
  tableStyleName,
} from '../../sheet/index.js';
import type { SheetOptions } from '../options.js';
import type { ColumnReport } from '../report.js';
import { REPORT_LOOK } from '../theme/index.js';
import { align } from './alignment.js';
import { TableChartModel } from './charts.js';
import type { ColumnPlan } from './column-plan.js';
import { fitColumns, fitGroup, headerPixels } from './column-widths.js';
import { checkedFormula } from './computed-column.js';
import { type Group, groupStyle, groupsOf } from './groups.js';
import type { TableLayout } from './table-layout.js';
import { canTotal, reportTotal, totalFormula } from './totals-row.js';
import { wrapText } from './wrapping.js';

const DEFAULT_STYLE = 'Medium 9';
/** It adds next to nothing to the theme's own look. */
const REPORT_STYLE = 'Light 1';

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
  /** Set on a sheet that exists, whose alignment and wrapping stay unless an option says otherwise. */
  keepsLook: boolean;
  /** Set where the columns have taken their look from an earlier sheet. */
  sameLook: boolean;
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
  readonly groups: readonly Group[];
  readonly #draft: TableDraft;
  /** The ranges that end with the last data row. */
  readonly #dataRanges: CellRange[] = [];
  readonly #charts: TableChartModel[];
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
    this.groups = groupsOf(columns, layout);
    // Without a row to discover columns in, there are only those that options describe.
    const isUnknown =
      draft.complete &&
      draft.rows === 0 &&
      columns.every(({ field }) => (field.source?.column.type ?? 'mixed') === 'mixed');
    this.#charts = (isUnknown ? [] : (options.charts ?? [])).map(
      (chart) => new TableChartModel(chart, { sheet, layout, columns, warnings: draft.job.warnings }),
    );
    this.#addFeatures();
    this.#endAfter(draft.complete ? draft.rows : layout.capacity);
    if (draft.complete) this.#settle();
    this.#dress();
  }

  get rows(): number {
    return this.#rows;
  }

  /** They are yet to be placed on the sheet. */
  get charts(): ChartModel[] {
    return this.#charts.map(({ model }) => model);
  }

  /** Says how many rows there were, once all have been scanned. */
  finish(rows: number): void {
    this.#endAfter(rows);
    if (!this.complete) this.#settle();
  }

  #settle(): void {
    for (const chart of this.#charts) chart.report();
    for (const [index, plan] of this.columns.entries()) {
      reportTotal(plan, this.#draft.job.warnings, this.#draft.sheet.name);
      if (!canTotal(plan)) this.model.columns[index].total = undefined;
    }
  }

  /** The sheet's lists may be the workbook's own, so they are replaced and not added to. */
  #addFeatures(): void {
    const { sheet, options, layout, columns } = this.#draft;
    const merges = this.groups.map(({ range }) => range).filter(({ left, right }) => right > left);
    sheet.merges = [...sheet.merges, ...merges];
    for (const [index, { field }] of columns.entries()) {
      const {
        conditionalFormat,
        validation,
        note = options.columnComments ? field.source?.column.comment : '',
      } = field.options;
      const column = layout.left + index;
      const cells = (): CellRange => this.#dataRange({ top: layout.dataTop, left: column, right: column });
      if (conditionalFormat) {
        sheet.conditionalFormats = [
          ...(sheet.conditionalFormats ?? []),
          { range: cells(), rules: [conditionalFormat].flat() },
        ];
      }
      if (validation) sheet.validations = [...(sheet.validations ?? []), { range: cells(), validation }];
      if (note && layout.header) {
        sheet.notes = [...(sheet.notes ?? []), { row: layout.top, column, text: cutText(note, MAX_TEXT_LENGTH) }];
      }
    }
    this.#reportHeaderOptions();
  }

  #reportHeaderOptions(): void {
    const { job, sheet, options, layout, columns } = this.#draft;
    if (
      layout.header &&
      options.columnComments &&
      columns.every(({ field }) => field.source?.column.comment === undefined)
    ) {
      const message = `${optionName('columnComments')} has no effect, since only PostgreSQL, MySQL and MariaDB have comments on columns. Give each column ${optionName('a note')}.`;
      job.warnings.add('OPTION_IGNORED', message, { sheet: sheet.name, topic: 'columnComments' });
    }
  }

  /** Settles each column's styles and width. Each step needs the one before. */
  #dress(): void {
    const { sheet, options, layout, columns, rows, complete, sameLook } = this.#draft;
    const keepsLook = this.#draft.keepsLook || sameLook;
    const { model } = this;
    for (const plan of options.theme === 'report' && !sameLook ? columns : []) {
      plan.look = REPORT_LOOK.cell;
      plan.headerLook = mergeStyles(plan.headerLook, REPORT_LOOK.header);
    }
    if (!keepsLook && !sheet.settings.rightToLeft)
      align(columns, { filter: model.filter, padded: options.theme === 'report' });
    fitColumns({ sheet, options, model, columns, rows, complete, total: (index) => this.total(index) });
    for (const group of this.groups) fitGroup(sheet, group, groupStyle(options));
    const widths = columns.map((_, index) => (keepsLook ? undefined : sheet.columns[layout.left + index]?.pixels));
    wrapText(columns, widths);
    for (const [index, plan] of columns.entries()) {
      const isCutOff = headerPixels(plan, model.filter) > (widths[index] || Infinity);
      if (isCutOff && plan.field.options.wrap !== false)
        plan.headerLook = mergeStyles(plan.headerLook, { alignment: { wrap: true } });
      model.columns[index].style = plan.style;
    }
  }

  /** Moves the table's end. It keeps one data row even when empty, as Excel demands. */
  #endAfter(rows: number): void {
    this.#rows = rows;
    const bottom = this.#draft.layout.dataTop + Math.max(1, rows) - 1;
    for (const range of this.#dataRanges) range.bottom = bottom;
    for (const chart of this.#charts) chart.endAt(bottom);
    this.model.range.bottom = bottom + Number(this.model.totalsRow);
  }

  total(index: number): Formula | undefined {
    const facts = { named: this.named, rows: this.#rows, hasNullText: this.#draft.options.nullText !== undefined };
    return totalFormula(this.columns[index], this.model, index, facts);
  }

  report(): ColumnReport[] {
    return this.columns.map(({ field, type, style }, index) => {
      const { nativeType, precision, scale } = field.source?.column ?? {};
      const pixels = this.#draft.sheet.columns[this.model.range.left + index]?.pixels;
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
      const message = `A sheet can have only one filter outside its Excel tables. Leave ${optionName('the table option')} on, or set ${optionName('autofilter: false')} on the other data.`;
      throw new RowcastError('INVALID_OPTION', message, { sheet: sheet.name });
    } else {
      this.model.filter = false;
    }
  }

  #describe(): TableModel {
    const { job, sheet, options, layout, columns, name } = this.#draft;
    const table = typeof options.table === 'object' ? options.table : {};
    const isReport = options.theme === 'report';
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
        const defaultLabel = layout.totals && index === 0 && !labelled && !column.total ? 'Total' : undefined;
        return {
          name: header,
          formula: computed && checkedFormula(computed, fields, name, sheet.name),
          total: column.total,
          totalLabel: column.totalLabel ?? defaultLabel,
        };
      }),
      style: tableStyleName(table.style ?? (hasTables ? (isReport ? REPORT_STYLE : DEFAULT_STYLE) : 'none')),
      headerRow: layout.header,
      totalsRow: layout.totals,
      filter: layout.header && (options.autofilter ?? !filterTaken),
      bandedRows: table.bandedRows ?? (!isReport || table.style !== undefined),
      bandedColumns: table.bandedColumns ?? false,
      firstColumn: table.firstColumn ?? false,
      lastColumn: table.lastColumn ?? false,
    };
  }
}
