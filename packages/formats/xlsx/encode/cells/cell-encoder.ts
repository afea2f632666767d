import { ByteBuffer, DAY_MS, type ErrorValue } from '../../../../core/index.js';
import {
  type Formula,
  type PackedValues,
  POINTS_PER_PIXEL,
  type RichRun,
  RowFitter,
  type RowLayout,
  type SheetWriter,
  type StyleId,
  type TableRecords,
  type WriterContext,
} from '../../../../sheet/index.js';
import { attributeText, whenTrue } from '../markup.js';
import { RowHeights } from '../row-heights.js';
import { CellMarkup, type MarkupOptions } from './cell-markup.js';
import { PackedWriter } from './packed-writer.js';
import { RecordWriter } from './record-writer.js';
import type { SharedStrings } from './shared-strings.js';
import { TagWriter } from './tag-writer.js';
import { BOOLEAN, SHARED } from './tags.js';
import { putDate, putInteger, putNumber } from './words.js';

export interface CellEncoderOptions extends MarkupOptions, Pick<WriterContext, 'indent'> {
  /** Without it all text is inline. */
  strings?: SharedStrings;
  /** Whether tables may go by `recordWriter`, which passes by the methods for single cells. */
  takesRecords?: boolean;
  /** A style's index in the file, where that is not its id. It is asked once for each. */
  styleIndex?(style: StyleId): number;
}

/**
 * Turns rows and cells into the content of `<sheetData>`, in `out`. This is the hot path: values go from bytes to
 * bytes, without a string or an object for a cell.
 */
export class CellEncoder implements Omit<SheetWriter, 'full' | 'flush' | 'end'> {
  /** Its owner may take the bytes and reset the length between rows. */
  readonly out: ByteBuffer;
  readonly heights = new RowHeights();
  hasFormulas = false;
  readonly #tags: TagWriter;
  readonly #fitter: RowFitter;
  readonly #markup: CellMarkup;
  readonly #packed: PackedWriter | undefined;
  readonly #strings: SharedStrings | undefined;
  readonly #takesRecords: boolean;
  readonly #utf8 = new ByteBuffer();
  #row = 0;
  #layout: RowLayout | undefined;

  constructor(options: CellEncoderOptions) {
    const { sheet, styles, indent, strings, styleIndex } = options;
    this.#tags = new TagWriter(indent, styleIndex ?? ((style) => style));
    this.out = this.#tags.out;
    this.#fitter = new RowFitter(sheet, styles);
    this.#markup = new CellMarkup(options);
    this.#packed = strings && !indent ? new PackedWriter(this.#tags, this.#fitter, strings) : undefined;
    this.#strings = strings;
    this.#takesRecords = options.takesRecords === true && !indent;
    strings?.startSheet();
  }

  startRow(row: number, layout?: RowLayout): void {
    this.#row = row;
    this.#layout = layout;
    this.#tags.startRow(row);
  }

  endRow(): void {
    const fitted = this.#fitter.take();
    if (this.#layout !== undefined || fitted > 0) this.#describeRow(this.#layout ?? {}, fitted);
    this.#tags.endRow();
  }

  number(column: number, value: number, style: StyleId): void {
    const tags = this.#tags;
    const at = this.#openNumber(column, style, 0);
    tags.close(putNumber(tags.view, at, value));
  }

  digits(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    let at = this.#openNumber(column, style, end - start);
    const target = this.#tags.bytes;
    for (let i = start; i < end; i++) target[at++] = bytes[i];
    this.#tags.close(at);
  }

  date(column: number, daySerial: number, milliseconds: number, style: StyleId): void {
    const at = this.#openNumber(column, style, 0);
    this.#tags.close(putDate(this.#tags.view, at, daySerial, milliseconds));
  }

  /** With every digit, since durations are summed. */
  time(column: number, milliseconds: number, style: StyleId): void {
    this.number(column, milliseconds / DAY_MS, style);
  }

  boolean(column: number, value: boolean, style: StyleId): void {
    this.#fitter.value(this.#row, column, style);
    this.#typed(column, BOOLEAN, value ? 1 : 0, style);
  }

  text(column: number, text: string, style: StyleId): void {
    const utf8 = this.#utf8;
    utf8.length = 0;
    utf8.text(text);
    if (utf8.length !== text.length) this.#markup.reportBroken(text, this.#row, column);
    this.utf8(column, utf8.bytes, 0, utf8.length, style);
  }

  utf8(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    this.#fitter.utf8(this.#row, column, bytes, start, end, style);
    const index = this.#strings === undefined ? -1 : this.#strings.indexOf(column, bytes, start, end);
    if (index >= 0) this.#typed(column, SHARED, index, style);
    else this.#tags.inline(column, style, bytes, start, end);
  }

  richText(column: number, runs: readonly RichRun[], style: StyleId): void {
    this.#fitter.richText(this.#row, column, runs, style);
    const xml = this.#markup.runs(runs, style, this.#row, column);
    const index = this.#strings?.indexOfRuns(column, xml) ?? -1;
    if (index >= 0) {
      this.#typed(column, SHARED, index, style);
      return;
    }
    this.#tags.openInline(column, style);
    this.out.text(xml);
    this.#tags.closeInline();
  }

  error(column: number, value: ErrorValue, style: StyleId): void {
    this.#fitter.value(this.#row, column, style);
    this.out.length = this.#tags.open(column, style, 0);
    this.out.text(` t="e"><v>${value}</v></c>`);
  }

  formula(column: number, formula: Formula, style: StyleId): void {
    this.#fitter.formula(this.#row, column, formula.result, style);
    this.hasFormulas = true;
    const rest = this.#markup.formula(formula, this.#row, column);
    this.out.length = this.#tags.open(column, style, 0);
    this.out.copy(rest);
  }

  blank(column: number, style: StyleId): void {
    this.out.length = this.#tags.open(column, style, 0);
    this.out.text('/>');
  }

  packed(values: PackedValues, styles: readonly (StyleId | undefined)[]): boolean {
    if (!this.#packed?.takes(values.count, styles)) return false;
    this.#packed.write(values, styles);
    return true;
  }

  recordWriter(records: TableRecords): RecordWriter | undefined {
    if (!this.#takesRecords || !this.#strings) return undefined;
    return new RecordWriter(records, this.#tags, this.#fitter, this.#strings);
  }

  #openNumber(column: number, style: StyleId, extra: number): number {
    this.#fitter.value(this.#row, column, style);
    return this.#tags.openNumber(column, style, extra);
  }

  #typed(column: number, type: number, value: number, style: StyleId): void {
    const tags = this.#tags;
    const at = tags.openTyped(column, style, type);
    tags.close(putInteger(tags.view, at, value));
  }

  /** A fitted height is not marked as custom, so that Excel still adjusts it after an edit. */
  #describeRow({ style, height, hidden, outlineLevel, collapsed }: RowLayout, fitted: number): void {
    const points = height ?? (fitted * POINTS_PER_PIXEL || undefined);
    if (hidden) this.heights.set(this.#row, 0);
    else if (points !== undefined) this.heights.set(this.#row, points / POINTS_PER_PIXEL);
    this.#tags.addToRow(
      attributeText({
        s: style ? this.#tags.indexOf(style) : undefined,
        customFormat: whenTrue(style),
        ht: points,
        hidden: whenTrue(hidden || height === 0),
        customHeight: whenTrue(height !== undefined),
        outlineLevel: outlineLevel || undefined,
        collapsed: whenTrue(collapsed),
      }),
    );
  }
}
