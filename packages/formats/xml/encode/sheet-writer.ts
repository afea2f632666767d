import { appendIsoDate, ByteBuffer, DAY_MS, type ErrorValue, serialClock } from '../../../core/index.js';
import type {
  Formula,
  RichRun,
  RowLayout,
  SheetModel,
  SheetWriter,
  StyleId,
  StyleRegistry,
} from '../../../sheet/index.js';
import { type PlainFormulas, reportSpill } from '../../shared/index.js';
import { BOOLEAN, DATE_TIME, ERROR, NUMBER, OPEN, STRING, typeEnding } from './cell-tags.js';
import { FormulaAttributes } from './formula-attributes.js';
import { type MarkupBuffer, toMarkup } from './markup-buffer.js';
import { richTextData } from './rich-text.js';
import { RowWriter, type SheetOutput } from './row-writer.js';

const CELL_END = toMarkup('</Data></Cell>');
const MIDNIGHT_END = toMarkup('T00:00:00.000</Data></Cell>');
/** Excel's 29 February 1900, which has no ISO spelling. */
const PHANTOM_SERIAL = 60;

export interface SheetHost extends SheetOutput {
  styles: StyleRegistry;
  formulas: PlainFormulas;
  chunkBytes: number;
  flush(): Promise<void>;
  endSheet(sheet: SheetModel): Promise<void>;
}

/** Writes the values of one sheet's cells. */
export class XmlSheetWriter implements SheetWriter {
  readonly #sheet: SheetModel;
  readonly #host: SheetHost;
  readonly #out: MarkupBuffer;
  readonly #rows: RowWriter;
  readonly #formulas: FormulaAttributes;
  readonly #encoded = new ByteBuffer();

  constructor(sheet: SheetModel, host: SheetHost) {
    this.#sheet = sheet;
    this.#host = host;
    this.#out = host.out;
    this.#rows = new RowWriter(sheet, host);
    this.#formulas = new FormulaAttributes(sheet, host.formulas, host.escaper);
  }

  startRow(row: number, layout?: RowLayout): void {
    this.#rows.startRow(row, layout);
  }

  number(column: number, value: number, style: StyleId): void {
    if (!this.#rows.openCell(column, style, NUMBER)) return;
    this.#out.number(value);
    this.#out.markup(CELL_END);
  }

  digits(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    if (!this.#rows.openCell(column, style, NUMBER)) return;
    this.#out.copy(bytes, start, end);
    this.#out.markup(CELL_END);
  }

  date(column: number, daySerial: number, milliseconds: number, style: StyleId): void {
    if (daySerial === PHANTOM_SERIAL || daySerial < 1) {
      this.number(column, daySerial + milliseconds / DAY_MS, style);
      return;
    }
    if (!this.#rows.openCell(column, style, DATE_TIME)) return;
    const out = this.#out;
    appendIsoDate(out, serialClock(daySerial) / DAY_MS);
    if (milliseconds === 0) {
      out.markup(MIDNIGHT_END);
      return;
    }
    const seconds = (milliseconds / 1000) | 0;
    out.byte(84);
    out.digits((seconds / 3600) | 0, 2);
    out.byte(58);
    out.digits(((seconds / 60) | 0) % 60, 2);
    out.byte(58);
    out.digits(seconds % 60, 2);
    out.byte(46);
    out.digits(milliseconds - seconds * 1000, 3);
    out.markup(CELL_END);
  }

  /** Excel writes a time as a date on 1899-12-31, which LibreOffice takes for day 1. Both agree on a number. */
  time(column: number, milliseconds: number, style: StyleId): void {
    this.number(column, milliseconds / DAY_MS, style);
  }

  text(column: number, text: string, style: StyleId): void {
    if (this.#rows.openCell(column, style, STRING)) this.#endWithText(column, text);
  }

  utf8(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    if (!this.#rows.openCell(column, style, STRING)) return;
    if (!this.#host.escaper.tryAppend(this.#out, bytes, start, end)) {
      this.#out.text(this.#escape(column, bytes.toString('utf8', start, end)));
    }
    this.#out.markup(CELL_END);
  }

  richText(column: number, runs: readonly RichRun[], style: StyleId): void {
    if (!this.#rows.openCell(column, style, OPEN)) return;
    const { xml, losesEffects } = richTextData(runs, this.#host.styles.list[style], (text) =>
      this.#escape(column, text),
    );
    this.#out.text(`>${xml}</Cell>`);
    if (!losesEffects) return;
    const what = "part of a text in outline, shadow or a special underline, or without an effect of its cell's font";
    this.#host.report('rich text', what, this.#rows.place(column));
  }

  boolean(column: number, value: boolean, style: StyleId): void {
    if (!this.#rows.openCell(column, style, BOOLEAN)) return;
    this.#out.byte(value ? 49 : 48);
    this.#out.markup(CELL_END);
  }

  error(column: number, value: ErrorValue, style: StyleId): void {
    if (this.#rows.openCell(column, style, ERROR)) this.#endWithText(column, value);
  }

  formula(column: number, formula: Formula, style: StyleId): void {
    if (!this.#rows.openCell(column, style, OPEN)) return;
    const out = this.#out;
    const { result } = formula;
    reportSpill(formula, () => this.#rows.place(column), this.#host.report);
    out.copy(this.#formulas.of(formula, this.#rows.row, column));
    if (result === undefined) {
      out.text('/>');
    } else if (typeof result === 'number' || typeof result === 'boolean') {
      out.text(typeEnding(typeof result === 'number' ? NUMBER : BOOLEAN));
      out.number(Number(result));
      out.markup(CELL_END);
    } else {
      out.text(typeEnding(typeof result === 'string' ? STRING : ERROR));
      this.#endWithText(column, typeof result === 'string' ? result : result.error);
    }
  }

  blank(column: number, style: StyleId): void {
    this.#rows.blank(column, style);
  }

  endRow(): void {
    this.#rows.endRow();
  }

  get full(): boolean {
    return this.#out.length >= this.#host.chunkBytes;
  }

  flush(): Promise<void> {
    return this.#host.flush();
  }

  async end(): Promise<void> {
    this.#rows.end();
    await this.#host.endSheet(this.#sheet);
  }

  #escape(column: number, text: string): string {
    return this.#host.escaper.escape(text, this.#rows.place(column));
  }

  #endWithText(column: number, text: string): void {
    const encoded = this.#encoded;
    encoded.length = 0;
    encoded.text(text);
    if (!text.isWellFormed() || !this.#host.escaper.tryAppend(this.#out, encoded.bytes, 0, encoded.length)) {
      this.#out.text(this.#escape(column, text));
    }
    this.#out.markup(CELL_END);
  }
}
