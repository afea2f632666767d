import {
  appendIsoClock,
  appendIsoDate,
  appendIsoTime,
  ByteBuffer,
  DAY_MS,
  type ErrorValue,
  LAST_DATE_SERIAL,
  serialClock,
} from '../../../core/index.js';
import {
  type Formula,
  formatKind,
  type RichRun,
  type RowLayout,
  type SheetModel,
  type SheetWriter,
  type StyleId,
  type StyleRegistry,
} from '../../../sheet/index.js';
import type { FieldWriter } from './field-writer.js';

/** Lays single cells out as CSV rows. A gap is an empty field, and rows are padded to the sheet's width where that is known. */
export class CellWriter implements SheetWriter {
  row = -1;
  readonly #fields: FieldWriter;
  readonly #styles: StyleRegistry;
  readonly #drop: (topic: string, row: number) => void;
  readonly #width: number;
  readonly #spare = new ByteBuffer();
  readonly #seenStyles = new Set<StyleId>([0]);

  constructor(
    fields: FieldWriter,
    sheet: SheetModel,
    styles: StyleRegistry,
    drop: (topic: string, row: number) => void,
  ) {
    this.#fields = fields;
    this.#styles = styles;
    this.#drop = drop;
    this.#width = (sheet.bounds?.right ?? -1) + 1;
  }

  get full(): boolean {
    return this.#fields.full;
  }

  startRow(row: number, layout?: RowLayout): void {
    if (++this.row < row) this.#fields.emptyRows(row - this.row, this.#width);
    this.row = row;
    if (layout && Object.values(layout).some(Boolean)) this.#drop('row layout', row);
  }

  /** Moves to a column, and gives an empty buffer to spell a value in. */
  #at(column: number, style: StyleId, isTime = false): ByteBuffer {
    while (this.#fields.column < column) this.#fields.null();
    if (!this.#seenStyles.has(style)) {
      this.#seenStyles.add(style);
      // A date's format and a line break's wrapping come by themselves, and nothing is lost with them.
      const { numberFormat, alignment, ...rest } = this.#styles.list[style];
      const { wrap: _wrap, ...placing } = alignment ?? {};
      if ((numberFormat && !isTime) || Object.values({ ...rest, ...placing }).some((value) => value !== undefined)) {
        this.#drop('styles and number formats', this.row);
      }
    }
    this.#spare.length = 0;
    return this.#spare;
  }

  number(column: number, value: number, style: StyleId): void {
    const spare = this.#at(column, style);
    spare.number(value);
    this.#fields.number(spare.bytes, 0, spare.length);
  }

  digits(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    this.#at(column, style);
    this.#fields.number(bytes, start, end);
  }

  date(column: number, daySerial: number, milliseconds: number, style: StyleId): void {
    const spare = this.#at(column, style, true);
    const showsTime = /[hs]/i.test(
      (this.#styles.list[style].numberFormat ?? '').replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''),
    );
    const kind = milliseconds === 0 && !showsTime ? 'date' : 'timestamp';
    const day = serialClock(daySerial) / DAY_MS;
    const patterned = this.#fields.dates?.spell(kind, { day, milliseconds, nanoseconds: 0 }, column);
    if (patterned !== undefined) {
      this.#fields.string(patterned);
      return;
    }
    if (kind === 'date') appendIsoDate(spare, day);
    else appendIsoClock(spare, day * DAY_MS + milliseconds);
    this.#fields.value(spare.bytes, 0, spare.length);
  }

  time(column: number, milliseconds: number, style: StyleId): void {
    const spare = this.#at(column, style, true);
    appendIsoTime(spare, milliseconds);
    this.#fields.value(spare.bytes, 0, spare.length);
  }

  text(column: number, text: string, style: StyleId): void {
    this.#at(column, style);
    this.#fields.string(text);
  }

  utf8(column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    this.#at(column, style);
    this.#fields.text(bytes, start, end);
  }

  richText(column: number, runs: readonly RichRun[], style: StyleId): void {
    this.#drop('the fonts of rich text', this.row);
    this.text(column, runs.map((run) => run.text).join(''), style);
  }

  boolean(column: number, value: boolean, style: StyleId): void {
    this.text(column, this.#fields.excel ? String(value).toUpperCase() : String(value), style);
  }

  error(column: number, value: ErrorValue, style: StyleId): void {
    this.text(column, value, style);
  }

  formula(column: number, { result }: Formula, style: StyleId): void {
    this.#drop('formulas, only their stored results', this.row);
    if (result === undefined) this.blank(column, style);
    else if (typeof result === 'number') this.#serial(column, result, style);
    else if (typeof result === 'boolean') this.boolean(column, result, style);
    else this.text(column, typeof result === 'string' ? result : result.error, style);
  }

  /** A result that is a date or a time comes as its serial, and only the format tells. */
  #serial(column: number, value: number, style: StyleId): void {
    const { numberFormat } = this.#styles.list[style];
    const kind =
      numberFormat === undefined || value < 0 || value >= LAST_DATE_SERIAL + 1 ? 'number' : formatKind(numberFormat);
    const milliseconds = Math.round(value * DAY_MS);
    if (kind === 'time') this.time(column, milliseconds, style);
    else if (kind === 'date' && value >= 1)
      this.date(column, Math.floor(milliseconds / DAY_MS), milliseconds % DAY_MS, style);
    else this.number(column, value, style);
  }

  blank(column: number, style: StyleId): void {
    this.#at(column, style);
    this.#fields.null();
  }

  endRow(): void {
    this.#at(this.#width, 0);
    this.#fields.endRow();
  }

  flush(): Promise<void> {
    return this.#fields.flush();
  }

  async end(): Promise<void> {}
}
