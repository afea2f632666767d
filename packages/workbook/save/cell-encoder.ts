import { describeValue, MAX_SIGNIFICANT_DIGITS, MAX_TEXT_LENGTH, type WarningCode } from '../../core/index.js';
import type { BookBuilder } from '../../export/index.js';
import type { Job } from '../../output/index.js';
import {
  type CellRange,
  columnLetters,
  type FormulaResult,
  PACKED_EMPTY,
  PACKED_NUMBER,
  PACKED_TEXT,
  PACKED_TRUE,
  type RichRun,
  type SheetWriter,
  type StyleId,
} from '../../sheet/index.js';
import {
  type PackedRow,
  readsAsNumber,
  rowEnd,
  type StoredDigits,
  type StoredRow,
  type StoredScalar,
  type StoredValue,
  settleNumber,
  textOf,
  timeSerial,
} from '../cells/index.js';
import type { CellStyler } from '../sheet/index.js';
import type { SheetState } from '../state/index.js';
import type { References } from './references.js';

export interface SaveContext {
  job: Job;
  builder: BookBuilder;
  references: References;
}

function toResult(value: StoredScalar | undefined): FormulaResult | undefined {
  if (typeof value !== 'object') return value;
  return value.kind === 'error' ? { error: value.error } : timeSerial(value);
}

function cutRuns(runs: readonly RichRun[], length: number): RichRun[] {
  let left = length;
  return runs.flatMap((run) => {
    const text = run.text.slice(0, left);
    left -= text.length;
    return text === '' ? [] : [{ ...run, text }];
  });
}

/** Hands one sheet's cells to a format's writer, and reports what does not fit a cell as it is. */
export class CellEncoder {
  /** For `SheetModel.numbersAsText`: one range for each column that needs it. */
  readonly numbersAsText: CellRange[] = [];
  readonly #sheet: SheetState;
  readonly #styler: CellStyler;
  readonly #context: SaveContext;
  /** CSV has no limits on digits or length. */
  readonly #verbatim: boolean;
  readonly #fileStyles: StyleId[] = [0];
  readonly #columnStyles: (StyleId | undefined)[];
  readonly #marked: CellRange[] = [];
  #row = 0;

  constructor(sheet: SheetState, styler: CellStyler, context: SaveContext) {
    this.#sheet = sheet;
    this.#styler = styler;
    this.#context = context;
    this.#verbatim = context.job.format === 'csv' || context.job.format === 'tsv';
    this.#columnStyles = sheet.columns.map((layout) => this.layout(layout).style);
  }

  /** A row's or a column's layout, with the file's number for its style. */
  layout<Layout extends { style?: StyleId } | undefined>(layout: Layout): Layout {
    return layout?.style === undefined ? layout : { ...layout, style: this.#fileStyle(layout.style) };
  }

  write(out: SheetWriter, row: StoredRow, from: number, to: number): void {
    const { values, styles } = row;
    this.#row = row.index;
    for (let column = from; column < to; column++) {
      const value = values[column];
      if (value === undefined && styles?.[column] === undefined) continue;
      this.#value(out, column, value, this.#fileStyle(this.#styler.styleOf(row, column)));
    }
  }

  #value(out: SheetWriter, column: number, value: StoredValue | undefined, style: StyleId): void {
    if (typeof value === 'number') out.number(column, value, style);
    else if (typeof value === 'string') this.#text(out, column, value, style);
    else if (typeof value === 'boolean') out.boolean(column, value, style);
    else if (value === undefined) out.blank(column, style);
    else this.#object(out, column, value, style);
  }

  writePacked(out: SheetWriter, row: StoredRow, packed: PackedRow): void {
    const plain = !packed.numericText && this.#styler.goesByColumn(row);
    if (!plain || !out.packed?.(packed, this.#columnStyles)) this.#writeEach(out, row, packed);
  }

  #writeEach(out: SheetWriter, row: StoredRow, { bytes, view, start, end, numericText }: PackedRow): void {
    this.#row = row.index;
    let column = 0;
    for (let at = start; at < end; column++) {
      const tag = bytes[at++];
      if (tag === PACKED_EMPTY) {
        this.write(out, row, column, column + 1);
        continue;
      }
      const style = this.#fileStyle(this.#styler.styleOf(row, column));
      if (tag === PACKED_NUMBER) {
        out.number(column, view.getFloat64(at, true), style);
        at += 8;
      } else if (tag === PACKED_TEXT) {
        const from = at + 2;
        at = from + view.getUint16(at, true);
        if (numericText) this.#markIfNumber(column, bytes.toString('utf8', from, at));
        out.utf8(column, bytes, from, at, style);
      } else {
        out.boolean(column, tag === PACKED_TRUE, style);
      }
    }
    this.write(out, row, column, rowEnd(row));
  }

  #fileStyle(id: StyleId): StyleId {
    this.#fileStyles[id] ??= this.#context.job.styles.add(this.#sheet.book.styles.get(id));
    return this.#fileStyles[id];
  }

  #text(out: SheetWriter, column: number, text: string, style: StyleId): void {
    this.#markIfNumber(column, text);
    out.text(column, text.length > MAX_TEXT_LENGTH ? this.#fit(column, text) : text, style);
  }

  #fit(column: number, text: string): string {
    if (this.#verbatim) return text;
    const { name: sheet, book } = this.#sheet;
    return this.#context.builder.fitText(text, book.options.longText ?? 'overflow', { sheet, row: this.#row, column });
  }

  #markIfNumber(column: number, text: string): void {
    if (!readsAsNumber(text)) return;
    if (this.#marked[column] === undefined) {
      this.#marked[column] = { top: this.#row, left: column, bottom: this.#row, right: column };
      this.numbersAsText.push(this.#marked[column]);
    }
    this.#marked[column].bottom = this.#row;
  }

  #object(out: SheetWriter, column: number, value: Extract<StoredValue, object>, style: StyleId): void {
    switch (value.kind) {
      case 'date':
      case 'timestamp':
      case 'time':
      case 'duration':
        if (value.cut) this.#warn('TIME_CUT', column, "A time is cut to the millisecond, Excel's finest unit.");
        if ('serial' in value) out.date(column, value.serial, value.milliseconds, style);
        else out.time(column, value.milliseconds, style);
        break;
      case 'error':
        out.error(column, value.error, style);
        break;
      case 'rich': {
        const text = textOf(value) ?? '';
        const runs = text.length > MAX_TEXT_LENGTH ? cutRuns(value.runs, this.#fit(column, text).length) : value.runs;
        out.richText(column, runs, style);
        break;
      }
      case 'formula':
        if (value.foreign) {
          this.#warn(
            'FEATURE_DROPPED',
            column,
            'A formula refers to something that the new file does not have. The cell has its stored result.',
          );
          this.#value(out, column, value.result, style);
          break;
        }
        this.#context.references.noteFormula(value.text, { sheet: this.#sheet.name, row: this.#row, column });
        out.formula(column, { text: value.text, result: toResult(value.result), array: value.array }, style);
        break;
      case 'digits':
        this.#digits(out, column, value, style);
        break;
      case 'unfit':
        if (!this.#verbatim) {
          this.#warn(
            'VALUE_AS_TEXT',
            column,
            `${describeValue(value.text)} is a value that Excel cannot store as its type, so it was written as text.`,
          );
        }
        this.#text(out, column, value.text, style);
    }
  }

  #digits(out: SheetWriter, column: number, value: StoredDigits, style: StyleId): void {
    const settled = settleNumber(value, this.#sheet.book.options.longNumbers);
    const tooLong = `${describeValue(value.text)} has more than Excel's ${MAX_SIGNIFICANT_DIGITS} digits`;
    if (this.#verbatim) {
      out.digits(column, Buffer.from(value.text), 0, value.text.length, style);
    } else if (typeof settled === 'number') {
      this.#warn('NUMBER_ROUNDED', column, `${tooLong}, so it is rounded. As text it would keep them all.`);
      out.number(column, settled, style);
    } else {
      this.#warn(
        'LONG_NUMBERS_AS_TEXT',
        column,
        `${tooLong}, so it is written as text. To round it instead, set longNumbers: 'number'.`,
      );
      this.#text(out, column, value.text, style);
    }
  }

  #warn(code: WarningCode, column: number, message: string): void {
    const place = { sheet: this.#sheet.name, row: this.#row, column: columnLetters(column) };
    this.#context.job.warnings.add(code, `${place.column}${place.row + 1}: ${message}`, place);
  }
}
