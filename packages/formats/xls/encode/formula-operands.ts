import { MAX_COLUMNS, MAX_ROWS } from '../../../core/index.js';
import { type ArrayItem, type FormulaToken, type ReferenceEnd, unquoteFormulaText } from '../../../sheet/index.js';
import { CODE_OF_ERROR, concat, f64, longString, shortString, u8, u16, u32 } from './fields.js';
import { XLS_COLUMNS, XLS_ROWS } from './limits.js';

/** A formula has something that BIFF8 cannot spell. The message names it. */
export class NotCompilable extends Error {}

/** [MS-XLS] 2.5.198.25. Those from `Array` on are added to the code of an operand class. */
export const PTG = {
  Exp: 0x01,
  Paren: 0x15,
  MissArg: 0x16,
  Str: 0x17,
  Attr: 0x19,
  Err: 0x1c,
  Bool: 0x1d,
  Int: 0x1e,
  Num: 0x1f,
  Array: 0x00,
  Func: 0x01,
  FuncVar: 0x02,
  Name: 0x03,
  Ref: 0x04,
  Area: 0x05,
  MemFunc: 0x09,
  NameX: 0x19,
  Ref3d: 0x1a,
  Area3d: 0x1b,
} as const;

function errorCode(text: string): number {
  const code = CODE_OF_ERROR[text.toUpperCase()];
  if (code === undefined) throw new NotCompilable(`the error value ${text}`);
  return code;
}

function truth(text: string): number {
  return Number(text.toUpperCase() === 'TRUE');
}

/** The token of a number, text, boolean or error. */
export function constantToken({ kind, text }: FormulaToken): Buffer {
  if (kind === 'string') return concat(u8(PTG.Str), shortString(unquoteFormulaText(text)));
  if (kind === 'boolean') return u8(PTG.Bool, truth(text));
  if (kind === 'error') return u8(PTG.Err, errorCode(text));
  if (kind !== 'number') throw new NotCompilable(text);
  const value = Number(text);
  return value === (value & 0xffff) ? concat(u8(PTG.Int), u16(value)) : concat(u8(PTG.Num), f64(value));
}

/** SerAr. */
function arrayValue({ token: { kind, text }, negative }: ArrayItem): Buffer {
  if (kind === 'number') return concat(u8(0x01), f64(negative ? -Number(text) : Number(text)));
  if (kind === 'string') return concat(u8(0x02), longString(unquoteFormulaText(text)));
  return kind === 'boolean' ? concat(u8(0x04), u32(truth(text), 0)) : concat(u8(0x10), u32(errorCode(text), 0));
}

/** PtgExtraArray: the values of an array constant, which follow the formula's tokens. */
export function arrayValues(rows: readonly ArrayItem[][]): Buffer {
  if (rows[0].length > XLS_COLUMNS) throw new NotCompilable(`an array constant of over ${XLS_COLUMNS} columns`);
  return concat(u8(rows[0].length - 1), u16(rows.length - 1), ...rows.flat().map(arrayValue));
}

/** RgceLoc or RgceArea. A range that runs to the edge of an XLSX sheet runs to the edge of an XLS sheet. */
export function referenceFields(text: string, ends: readonly ReferenceEnd[]): Buffer {
  const [rows, columns] = (['row', 'column'] as const).map((axis) => {
    const [edge, limit] = axis === 'row' ? [MAX_ROWS - 1, XLS_ROWS] : [MAX_COLUMNS - 1, XLS_COLUMNS];
    const sides = ends.map((end, side) => {
      const given = end[axis] ?? side * edge;
      const index = given === edge && side === 1 ? limit - 1 : given;
      if (index >= limit) throw new NotCompilable(`the reference ${text}, beyond IV${XLS_ROWS}`);
      return { index, relative: end[axis] !== undefined && !(axis === 'row' ? end.absoluteRow : end.absoluteColumn) };
    });
    return sides.sort((a, b) => a.index - b.index);
  });
  return u16(
    ...rows.map(({ index }) => index),
    ...columns.map(({ index, relative }, side) => index | (relative ? 0x4000 : 0) | (rows[side].relative ? 0x8000 : 0)),
  );
}
