import {
  DAY_MS,
  describeValue,
  ERROR_VALUES,
  type ErrorValue,
  LAST_DATE_SERIAL,
  MAX_TEXT_LENGTH,
  type Place,
} from '../core/index.js';
import type { BookBuilder, LooseCells } from '../export/index.js';
import type { Job } from '../output/index.js';
import { hasValues } from '../read/index.js';
import {
  attempt,
  columnLetters,
  type DecodedCell,
  type DecodedRow,
  type FormatLimits,
  type Formula,
  normalizeFormula,
  type RowLayout,
  type SheetWriter,
  type StyleId,
} from '../sheet/index.js';
import type { FlowSheet } from './flow.js';
import { toRowLayout } from './sheet-model.js';

const DEFAULT_HEIGHT = 15;

/** Hands a sheet's rows to the writer, a run at a time. */
export class CellCopier implements LooseCells {
  ready = false;
  row = Infinity;
  layout: RowLayout | undefined;
  /** Only tables need to know, and there are none to merge with. */
  readonly column = Infinity;
  /** Rows with values written so far. */
  count = 0;
  readonly #sheet: FlowSheet;
  readonly #job: Job;
  readonly #builder: BookBuilder;
  readonly #limits: FormatLimits;
  readonly #runs: AsyncIterator<DecodedRow[]>;
  /** CSV has only values, so empty cells must not make its rows longer, and a formula's date must stay a date. */
  readonly #plain: boolean;
  #run: DecodedRow[] = [];
  #at = 0;

  constructor(sheet: FlowSheet, job: Job, builder: BookBuilder, limits: FormatLimits) {
    this.#sheet = sheet;
    this.#job = job;
    this.#builder = builder;
    this.#limits = limits;
    this.#runs = sheet.rows()[Symbol.asyncIterator]();
    this.#plain = job.format === 'csv' || job.format === 'tsv';
  }

  async load(): Promise<void> {
    const { done, value } = await this.#runs.next();
    this.#run = done ? [] : value.filter((row) => (this.#plain ? hasValues(row) : row.row < this.#limits.rows));
    this.#at = 0;
    this.#stand();
    this.ready ||= done === true;
  }

  async close(): Promise<void> {
    await this.#runs.return?.();
  }

  #stand(): void {
    const next: DecodedRow | undefined = this.#run[this.#at];
    const { defaultHeight = DEFAULT_HEIGHT } = this.#sheet.layout;
    const layout =
      defaultHeight === DEFAULT_HEIGHT
        ? next?.layout
        : { ...next?.layout, height: next?.layout?.height ?? defaultHeight };
    this.ready = next !== undefined;
    this.row = next?.row ?? Infinity;
    this.layout = layout && toRowLayout(layout, this.#job.styles);
  }

  write(out: SheetWriter): void {
    const row = this.#run[this.#at++];
    for (const cell of row.cells) {
      if (cell.type !== 'blank') this.#writeCell(out, cell, this.#job.styles.add(cell.style));
      else if (!this.#plain && cell.column < this.#limits.columns)
        out.blank(cell.column, this.#job.styles.add(cell.style));
    }
    if (hasValues(row)) {
      this.count++;
      this.#builder.rows++;
    }
    this.#stand();
  }

  #place({ row, column }: DecodedCell): Place {
    return { sheet: this.#sheet.name, row, column: columnLetters(column) };
  }

  #formula(cell: DecodedCell): Formula | undefined {
    const { type, stored, detail, formula } = cell;
    const text = formula === undefined || this.#plain ? undefined : attempt(() => normalizeFormula(formula));
    if (text === undefined) {
      const why = this.#plain
        ? 'CSV cannot hold formulas'
        : 'A formula cannot be read, or needs something that is not carried over';
      const place = this.#plain ? { sheet: this.#sheet.name, row: cell.row } : this.#place(cell);
      this.#job.warnings.add('FEATURE_DROPPED', `${why}. The cell has the stored result, if there is one.`, {
        ...place,
        topic: 'formulas',
      });
      return undefined;
    }
    const error = ERROR_VALUES.find((known) => known === stored);
    const result = type === 'error' ? error && { error } : stored;
    return { text, result: detail?.uncalculated ? undefined : result, array: detail?.array };
  }

  #writeCell(out: SheetWriter, cell: DecodedCell, style: StyleId): void {
    const { column, type, stored, detail, format } = cell;
    if (format.invalidCode !== undefined) {
      const message = `The number format ${describeValue(format.invalidCode)} is not valid, and became ${describeValue(format.style.numberFormat ?? 'General')}.`;
      this.#job.warnings.add('FEATURE_DROPPED', message, { ...this.#place(cell), topic: 'number format' });
    }
    const formula = detail?.formula === undefined ? undefined : this.#formula(cell);
    if (formula) out.formula(column, formula, style);
    else if (detail?.uncalculated) out.blank(column, style);
    else if (typeof stored === 'boolean') out.boolean(column, stored, style);
    else if (typeof stored === 'number') this.#writeNumber(out, cell, stored, style);
    else if (type === 'error' && ERROR_VALUES.includes(stored as ErrorValue))
      out.error(column, stored as ErrorValue, style);
    else if (detail?.runs && stored.length <= MAX_TEXT_LENGTH) out.richText(column, detail.runs, style);
    else this.#writeText(out, cell, stored, style);
  }

  #writeNumber(out: SheetWriter, { column, type }: DecodedCell, value: number, style: StyleId): void {
    const milliseconds = Math.round(value * DAY_MS);
    const day = Math.floor(milliseconds / DAY_MS);
    if (type === 'number' || value < 0 || day > LAST_DATE_SERIAL) out.number(column, value, style);
    else if (type === 'date') out.date(column, day, milliseconds - day * DAY_MS, style);
    else out.time(column, milliseconds, style);
  }

  #writeText(out: SheetWriter, cell: DecodedCell, text: string, style: StyleId): void {
    const { row, column, type } = cell;
    if (type === 'error' && !this.#plain) {
      this.#job.warnings.add(
        'VALUE_AS_TEXT',
        `The error ${describeValue(text)} is written as text.`,
        this.#place(cell),
      );
    }
    const fits = text.length <= MAX_TEXT_LENGTH || this.#plain;
    out.text(
      column,
      fits ? text : this.#builder.fitText(text, 'overflow', { sheet: this.#sheet.name, row, column }),
      style,
    );
  }
}
