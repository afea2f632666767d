import type { ByteBuffer } from '../../../core/index.js';
import type { CellRange, FormulaResult, RowLayout } from '../../../sheet/index.js';
import { RECORD } from '../record-types.js';
import { CODE_OF_ERROR, concat, f64, record, u8, u16, u32 } from './fields.js';
import type { CompiledFormula } from './formula-compiler.js';
import { DEFAULT_ROW_TWIPS } from './sheet-records.js';
import { DEFAULT_XF } from './style-table.js';
import { TextRecords } from './text-records.js';

/** Whole numbers of 30 bits fit the short RK record. */
const RK_LIMIT = 2 ** 29;
const RK_INTEGER = 0x02;
/** fAlwaysCalc: the formula is calculated when the file is opened. */
const CALCULATE = 0x01;

/** FormulaValue ([MS-XLS] 2.5.133). An unknown result is stored as an empty text, since there must be one. */
function formulaValue(result: FormulaResult = ''): Buffer {
  if (typeof result === 'number') return f64(result);
  if (typeof result === 'string') return u16(result === '' ? 3 : 0, 0, 0, 0xffff);
  return typeof result === 'boolean'
    ? u16(1, Number(result), 0, 0xffff)
    : u16(2, CODE_OF_ERROR[result.error], 0, 0xffff);
}

/** Writes the records of one sheet's rows and cells, and notes which cells are in use. */
export class CellRecords {
  row = -1;
  bounds: CellRange | undefined;
  rowOutlineLevels = 0;
  readonly #out: ByteBuffer;
  /** Where the current row's height is in the buffer, unless it is fixed. */
  #heightAt: number | undefined;

  constructor(out: ByteBuffer) {
    this.#out = out;
  }

  /** [MS-XLS] 2.4.221. `xf` is absent for a row without a style. */
  layout({ height, hidden, outlineLevel = 0, collapsed }: RowLayout, xf: number | undefined): void {
    const isHidden = hidden || height === 0;
    // fCollapsed, fDyZero, fUnsynced, fGhostDirty, and a bit that is always set
    const flags = (collapsed ? 0x10 : 0) | (isHidden ? 0x20 : 0) | (height ? 0x40 : 0) | (xf ? 0x80 : 0) | 0x100;
    const twips = height ? Math.round(height * 20) : DEFAULT_ROW_TWIPS;
    const out = this.#out;
    const bytes = out.reserve(20);
    this.#heightAt = height ? undefined : out.length + 10;
    for (const field of [RECORD.Row, 16, this.row, 0, 0, twips, 0, 0, flags | outlineLevel, xf ?? DEFAULT_XF]) {
      out.length = bytes.writeUInt16LE(field, out.length);
    }
    this.rowOutlineLevels = Math.max(this.rowOutlineLevels, outlineLevel);
  }

  growRow(twips: number): void {
    const at = this.#heightAt;
    if (at !== undefined && twips > this.#out.bytes.readUInt16LE(at)) this.#out.bytes.writeUInt16LE(twips, at);
  }

  /** Writes a cell's header, and gives the place of the `size` bytes that are to follow. */
  #cell(type: number, column: number, xf: number, size: number): number {
    const { row } = this;
    this.bounds ??= { top: row, bottom: row, left: column, right: column };
    this.bounds.bottom = row;
    if (column < this.bounds.left) this.bounds.left = column;
    if (column > this.bounds.right) this.bounds.right = column;
    const out = this.#out;
    const bytes = out.reserve(10 + size);
    const at = out.length;
    bytes.writeInt32LE(type | ((6 + size) << 16), at);
    bytes.writeInt32LE(row | (column << 16), at + 4);
    bytes.writeUInt16LE(xf, at + 8);
    out.length += 10 + size;
    return at + 10;
  }

  blank(column: number, xf: number): void {
    this.#cell(RECORD.Blank, column, xf, 0);
  }

  number(column: number, xf: number, value: number): void {
    const isShort = (value | 0) === value && Math.abs(value) < RK_LIMIT;
    const at = this.#cell(isShort ? RECORD.RK : RECORD.Number, column, xf, isShort ? 4 : 8);
    if (isShort) this.#out.bytes.writeInt32LE((value << 2) | RK_INTEGER, at);
    else this.#out.bytes.writeDoubleLE(value, at);
  }

  sharedString(column: number, xf: number, index: number): void {
    const at = this.#cell(RECORD.LabelSst, column, xf, 4);
    this.#out.bytes.writeUInt32LE(index, at);
  }

  booleanOrError(column: number, xf: number, value: boolean | { error: string }): void {
    const at = this.#cell(RECORD.BoolErr, column, xf, 2);
    this.#out.bytes.writeUInt16LE(typeof value === 'boolean' ? Number(value) : CODE_OF_ERROR[value.error] | 0x100, at);
  }

  /** `array` is the Array record, for the first cell of an array formula. */
  formula(
    column: number,
    xf: number,
    { tokens, extra }: CompiledFormula,
    result?: FormulaResult,
    array?: Buffer,
  ): void {
    const fields = concat(
      formulaValue(result),
      u16(result === undefined ? CALCULATE : 0),
      u32(0),
      u16(tokens.length),
      tokens,
      extra,
    );
    const at = this.#cell(RECORD.Formula, column, xf, fields.length);
    this.#out.bytes.set(fields, at);
    if (array) this.#out.copy(array);
    if (typeof result !== 'string' || result === '') return;
    const text = new TextRecords(RECORD.String);
    text.add(result);
    this.#out.copy(text.end());
  }
}

/** [MS-XLS] 2.4.4. */
export function arrayRecord({ top, bottom, left, right }: CellRange, { tokens, extra }: CompiledFormula): Buffer {
  return record(
    RECORD.Array,
    u16(top, bottom),
    u8(left, right),
    u16(CALCULATE),
    u32(0),
    u16(tokens.length),
    tokens,
    extra,
  );
}
