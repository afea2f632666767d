import { describeValue, MAX_COLUMNS } from '../../../core/index.js';
import {
  type CellDetail,
  type CellFormat,
  type CellType,
  cellsInOrder,
  DecodedCell,
  type DecodedRow,
  damagedFile,
  numberCell,
  PLAIN_FORMAT,
} from '../../../sheet/index.js';
import { type SharedStrings, sharedStringCell } from '../../shared/index.js';
import { ERROR_CODES, RECORD } from '../record-types.js';
import { formulaText, type StoredFormula } from './formula-text.js';
import type { Globals } from './globals.js';
import { RecordReader } from './record-reader.js';
import type { BiffRecord } from './records.js';

export const CELL_RECORDS: ReadonlySet<number> = new Set([
  RECORD.Number,
  RECORD.RK,
  RECORD.MulRk,
  RECORD.LabelSst,
  RECORD.Label,
  RECORD.RString,
  RECORD.BoolErr,
  RECORD.Formula,
  RECORD.Blank,
  RECORD.MulBlank,
]);

/** The records that cannot be passed over when they are malformed. */
export function holdsValue({ type }: BiffRecord): boolean {
  return type === RECORD.String || (CELL_RECORDS.has(type) && type !== RECORD.Blank && type !== RECORD.MulBlank);
}

export interface CellContext {
  sheet: string;
  globals: Globals;
  formats: readonly CellFormat[];
  strings: SharedStrings;
  blanks: boolean;
  /** Hears of a record that is read only in part. */
  malformed(record: BiffRecord): void;
}

/** The token that stands in for a shared or array formula, and names the cell that it follows. */
const PTG_EXP = 0x01;
const [FORMULA_RESULT_END, FORMULA_TOKENS] = [14, 22];
const rkBytes = Buffer.alloc(8);

/** RkNumber, [MS-XLS] 2.5.217. */
function rkNumber(rk: number): number {
  rkBytes.writeInt32LE(rk & ~3, 4);
  const value = rk & 2 ? rk >> 2 : rkBytes.readDoubleLE(0);
  return rk & 1 ? value / 100 : value;
}

/** Turns a sheet's records into rows, in the order that they are stored. */
export class SheetCells {
  readonly #context: CellContext;
  readonly #shared = new Map<number, StoredFormula>();
  #rows: DecodedRow[] = [];
  #current: DecodedRow = { row: -1, cells: [] };
  #ordered = true;
  /** A formula waits for the records after it: its text result, and the tokens that it shares. */
  #waiting: { data: Buffer; text: string; detail?: CellDetail } | undefined;

  constructor(context: CellContext) {
    this.#context = context;
  }

  /** The rows that have ended since the last call. */
  take(): DecodedRow[] {
    return this.#rows.splice(0);
  }

  end(): void {
    this.#endFormula();
    this.#endRow();
  }

  readonly read = (record: BiffRecord): void => {
    if (CELL_RECORDS.has(record.type)) {
      this.#endFormula();
      this.#readCell(record);
    } else if (this.#waiting) {
      this.#readAfterFormula(record, this.#waiting);
    }
  };

  #endRow(): void {
    if (!this.#ordered) this.#current.cells = cellsInOrder(this.#current.cells);
    if (this.#current.cells.length > 0) this.#rows.push(this.#current);
    this.#ordered = true;
  }

  #add(cell: DecodedCell): void {
    if (cell.row !== this.#current.row || this.#current.cells.length >= MAX_COLUMNS) {
      this.#endRow();
      this.#current = { row: cell.row, cells: [] };
    }
    if (cell.column <= (this.#current.cells.at(-1)?.column ?? -1)) this.#ordered = false;
    this.#current.cells.push(cell);
  }

  #format(data: Buffer, at = 4): CellFormat {
    return this.#context.formats[data.readUInt16LE(at)] ?? PLAIN_FORMAT;
  }

  #column(data: Buffer, step = 0): number {
    const column = data.readUInt16LE(2) + step;
    if (column < MAX_COLUMNS) return column;
    const { sheet } = this.#context;
    throw damagedFile(`the sheet ${describeValue(sheet)} has a cell in column ${column + 1}`, {
      sheet,
      row: data.readUInt16LE(0),
    });
  }

  #put(data: Buffer, type: CellType, value: string | boolean, detail?: CellDetail): void {
    this.#add(new DecodedCell(data.readUInt16LE(0), this.#column(data), type, value, this.#format(data), detail));
  }

  #putNumber(data: Buffer, value: number, detail?: CellDetail, step = 0): void {
    const [row, column, format] = [data.readUInt16LE(0), this.#column(data, step), this.#format(data, 4 + step * 6)];
    if (Number.isFinite(value))
      this.#add(numberCell(row, column, value, format, this.#context.globals.dateShift, detail));
    else this.#add(new DecodedCell(row, column, 'error', '#NUM!', format, detail));
  }

  #putFlag(data: Buffer, isError: boolean, value: number, detail?: CellDetail): void {
    if (isError) this.#put(data, 'error', ERROR_CODES.get(value) ?? '#N/A', detail);
    else this.#put(data, 'boolean', value !== 0, detail);
  }

  #text(record: BiffRecord, at: number): string {
    const reader = new RecordReader(this.#context.globals.dialect, record, at);
    return reader.text(reader.u16());
  }

  #readCell(record: BiffRecord): void {
    const { type, data } = record;
    const { strings, sheet, blanks } = this.#context;
    if (type === RECORD.LabelSst) {
      const place = { sheet, row: data.readUInt16LE(0), column: this.#column(data) };
      this.#add(sharedStringCell(strings, data.readUInt32LE(6), place, this.#format(data)));
    } else if (type === RECORD.Number) {
      this.#putNumber(data, data.readDoubleLE(6));
    } else if (type === RECORD.RK || type === RECORD.MulRk) {
      for (let i = 0; i === 0 || 10 + i * 6 <= data.length; i++)
        this.#putNumber(data, rkNumber(data.readInt32LE(6 + i * 6)), undefined, i);
    } else if (type === RECORD.Label || type === RECORD.RString) {
      this.#put(data, 'text', this.#text(record, 6));
    } else if (type === RECORD.BoolErr) {
      this.#putFlag(data, data.readUInt8(7) !== 0, data[6]);
    } else if (type === RECORD.Formula) {
      if (data.length < FORMULA_RESULT_END) throw new RangeError('The record ends before its result.');
      this.#waiting = { data, text: '', detail: this.#formulaOf(data) };
    } else if (blanks) {
      const count = type === RECORD.Blank ? 1 : (data.length - 6) >> 1;
      for (let i = 0; i < count && data.readUInt16LE(2) + i < MAX_COLUMNS; i++) {
        const format = this.#format(data, 4 + i * 2);
        if (format !== PLAIN_FORMAT)
          this.#add(new DecodedCell(data.readUInt16LE(0), this.#column(data, i), 'blank', '', format));
      }
    }
  }

  #lazyText(formula: StoredFormula, data: Buffer): CellDetail['formula'] {
    const { dialect, links } = this.#context.globals;
    return () => formulaText(formula, { row: data.readUInt16LE(0), column: data.readUInt16LE(2) }, dialect, links);
  }

  /** [MS-XLS] 2.4.127. The other cells of an array formula hold only their results, as in XLSX. */
  #formulaOf(data: Buffer): CellDetail | undefined {
    if (data.length < FORMULA_TOKENS + (data[FORMULA_TOKENS] === PTG_EXP ? 5 : 0)) {
      this.#context.malformed({ type: RECORD.Formula, data });
      return { formula: () => undefined };
    }
    const own = { tokenBytes: data.readUInt16LE(20), bytes: data.subarray(FORMULA_TOKENS) };
    const formula = data[22] === PTG_EXP ? this.#shared.get(data.readUInt32LE(23)) : own;
    return formula && { formula: this.#lazyText(formula, data) };
  }

  #readAfterFormula(record: BiffRecord, waiting: { data: Buffer; text: string; detail?: CellDetail }): void {
    const { type, data } = record;
    if (type === RECORD.String) {
      waiting.text = this.#text(record, 0);
    } else if (type === RECORD.ShrFmla && waiting.data[22] === PTG_EXP) {
      this.#shared.set(waiting.data.readUInt32LE(23), {
        tokenBytes: data.readUInt16LE(8),
        bytes: data.subarray(10),
        floating: true,
      });
      waiting.detail = this.#formulaOf(waiting.data);
    } else if (type === RECORD.Array) {
      const formula = this.#lazyText({ tokenBytes: data.readUInt16LE(12), bytes: data.subarray(14) }, waiting.data);
      waiting.detail = {
        formula,
        array: { top: data.readUInt16LE(0), left: data[4], bottom: data.readUInt16LE(2), right: data[5] },
      };
    }
  }

  /** FormulaValue, [MS-XLS] 2.5.133: anything but a number is marked by what would make it a NaN. */
  #endFormula(): void {
    if (!this.#waiting) return;
    const { data, text, detail } = this.#waiting;
    this.#waiting = undefined;
    if (data.readUInt16LE(12) !== 0xffff) this.#putNumber(data, data.readDoubleLE(6), detail);
    else if (data[6] === 1 || data[6] === 2) this.#putFlag(data, data[6] === 2, data[8], detail);
    else this.#put(data, 'text', text, detail);
  }
}
