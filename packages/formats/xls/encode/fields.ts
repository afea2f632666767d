import type { CellRange } from '../../../sheet/index.js';
import { ERROR_CODES, RECORD } from '../record-types.js';

export const MAX_RECORD_DATA = 8224;

export const CODE_OF_ERROR: Readonly<Record<string, number>> = Object.fromEntries(
  Array.from(ERROR_CODES, ([code, text]) => [text, code]),
);

export function u8(...values: number[]): Buffer {
  return Buffer.from(values);
}

export function u16(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(values.length * 2);
  for (const [index, value] of values.entries()) bytes.writeUInt16LE(value & 0xffff, index * 2);
  return bytes;
}

export function u32(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value >>> 0, index * 4);
  return bytes;
}

export function f64(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeDoubleLE(value);
  return bytes;
}

export function hex(digits: string): Buffer {
  return Buffer.from(digits, 'hex');
}

export function concat(...parts: Uint8Array[]): Buffer {
  return Buffer.concat(parts);
}

/** Flags, from the lowest bit up. */
export function bits(...flags: unknown[]): number {
  return flags.reduce<number>((value, flag, index) => (flag ? value | (1 << index) : value), 0);
}

/** Ref8. */
export function ref8({ top, bottom, left, right }: CellRange): Buffer {
  return u16(top, bottom, left, right);
}

/** Whether a text needs two bytes for each UTF-16 unit. */
export function isWide(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

/** XLUnicodeStringNoCch. */
export function bareString(text: string): Buffer {
  return isWide(text) ? concat(u8(1), Buffer.from(text, 'utf16le')) : concat(u8(0), Buffer.from(text, 'latin1'));
}

/** ShortXLUnicodeString, of at most 255 units. */
export function shortString(text: string): Buffer {
  return concat(u8(text.length), bareString(text));
}

/** XLUnicodeString. */
export function longString(text: string): Buffer {
  return concat(u16(text.length), bareString(text));
}

/** A record, which goes on in Continue records if it is too long for one. Strings need more care: see `TextRecords`. */
export function record(type: number, ...fields: Uint8Array[]): Buffer {
  const data = concat(...fields);
  const first = concat(u16(type, Math.min(data.length, MAX_RECORD_DATA)), data.subarray(0, MAX_RECORD_DATA));
  return data.length <= MAX_RECORD_DATA
    ? first
    : concat(first, record(RECORD.Continue, data.subarray(MAX_RECORD_DATA)));
}

/** A record of the kind that came after Excel 97, which starts with an FrtHeader. */
export function futureRecord(type: number, ...fields: Uint8Array[]): Buffer {
  return record(type, u16(type, 0), u32(0, 0), ...fields);
}

export function beginSubstream(kind: 'globals' | 'sheet'): Buffer {
  // vers, dt, rupBuild, rupYear, file history, verLowestBiff
  return record(RECORD.BOF, u16(0x0600, kind === 'globals' ? 0x05 : 0x10, 0x0dbb, 0x07cc), u32(0, 6));
}

export function inGroups<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
