import { type ByteSink, DAY_MS, SERIAL_1904_OFFSET } from '../../../../core/index.js';
import {
  columnLetters,
  displayText,
  type Formula,
  formatKind,
  type RowLayout,
  type StyleId,
} from '../../../../sheet/index.js';
import { type CellEncoderOptions, RowWriter } from '../../encode/index.js';

/** Writes rows for a workbook that counts its days from 1904. */
export class EpochWriter extends RowWriter {
  readonly #options: CellEncoderOptions;
  #row = 0;

  constructor(options: CellEncoderOptions, sink: ByteSink, onEnd: () => Promise<void>) {
    super(options, sink, onEnd);
    this.#options = options;
  }

  override startRow(row: number, layout?: RowLayout): void {
    this.#row = row;
    super.startRow(row, layout);
  }

  override date(column: number, daySerial: number, milliseconds: number, style: StyleId): void {
    if (daySerial >= SERIAL_1904_OFFSET) {
      super.date(column, daySerial - SERIAL_1904_OFFSET, milliseconds, style);
      return;
    }
    const clock = milliseconds === 0 ? '' : milliseconds % 1000 === 0 ? ' hh:mm:ss' : ' hh:mm:ss.000';
    const text = displayText(daySerial + milliseconds / DAY_MS, `yyyy-mm-dd${clock}`);
    const place = { sheet: this.#options.sheet.name, row: this.#row, column: columnLetters(column) };
    this.#options.warnings.add(
      'VALUE_AS_TEXT',
      `The workbook's dates start in 1904, so ${text} is written as text.`,
      place,
    );
    this.text(column, text, style);
  }

  /** A result is a bare number, which only its format tells to be a date. */
  override formula(column: number, formula: Formula, style: StyleId): void {
    const { result } = formula;
    const code = this.#options.styles.list[style].numberFormat;
    if (typeof result !== 'number' || code === undefined || formatKind(code) !== 'date') {
      super.formula(column, formula, style);
      return;
    }
    super.formula(
      column,
      { ...formula, result: result < SERIAL_1904_OFFSET ? undefined : result - SERIAL_1904_OFFSET },
      style,
    );
  }
}
