import { PACKED_EMPTY, PACKED_FALSE, PACKED_NUMBER, PACKED_TEXT, PACKED_TRUE } from '../../sheet/index.js';
import { storeNumber } from './store-scalar.js';
import { type PackedRow, readsAsNumber, type StoredRow } from './stored.js';

/** Its UTF-8 length fits two bytes. */
const MAX_TEXT = 16_384;
/** Up to this length a loop beats a call into native code. */
const SHORT_TEXT = 48;
const FIRST_PAGE_BYTES = 1024;
const PAGE_BYTES = 256 * 1024;
const NO_ROOM = Symbol('no room');

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function packAt(
  values: readonly unknown[],
  bytes: Buffer,
  view: DataView,
  start: number,
): PackedRow | typeof NO_ROOM | undefined {
  const last = bytes.length - 9;
  let at = start;
  let any = false;
  let numericText = false;
  for (let column = 0; column < values.length; column++) {
    const value = values[column];
    if (at > last) return NO_ROOM;
    if (typeof value === 'number') {
      if (storeNumber(value) !== value) return undefined;
      bytes[at] = PACKED_NUMBER;
      view.setFloat64(at + 1, value + 0, true);
      at += 9;
    } else if (typeof value === 'string') {
      let size = value.length;
      if (size > MAX_TEXT) return undefined;
      if (at + 3 * size > last) return NO_ROOM;
      let units = size > SHORT_TEXT ? 0x80 : 0;
      for (let i = 0; i < size && units < 0x80; i++) {
        const unit = value.charCodeAt(i);
        units |= unit;
        bytes[at + 3 + i] = unit;
      }
      if (units >= 0x80) {
        size = bytes.write(value, at + 3);
        if (size !== value.length && !value.isWellFormed()) return undefined;
      }
      numericText ||= readsAsNumber(value);
      bytes[at] = PACKED_TEXT;
      view.setUint16(at + 1, size, true);
      at += 3 + size;
    } else if (typeof value === 'boolean') {
      bytes[at++] = value ? PACKED_TRUE : PACKED_FALSE;
    } else if (value === null || value === undefined) {
      bytes[at++] = PACKED_EMPTY;
      continue;
    } else {
      return undefined;
    }
    any = true;
  }
  return any ? { bytes, view, start, end: at, count: values.length, numericText } : undefined;
}

/**
 * Packs rows of plain values one after another into pages, each of which lives as long as one of its rows. A row then
 * costs the garbage collector one object instead of one for each cell, and its text goes to the writer as UTF-8.
 */
export class RowPacker {
  #bytes = Buffer.alloc(0);
  #view = viewOf(this.#bytes);
  #used = 0;

  /** Nothing, unless there is a value, and all are numbers that a cell holds, booleans or short, whole text. */
  pack(values: readonly unknown[]): PackedRow | undefined {
    for (;;) {
      const packed = packAt(values, this.#bytes, this.#view, this.#used);
      if (packed !== NO_ROOM) {
        this.#used = packed?.end ?? this.#used;
        return packed;
      }
      // A row that did not fit an empty page needs a larger one.
      const doubled = Math.max(FIRST_PAGE_BYTES, 2 * this.#bytes.length);
      this.#bytes = Buffer.allocUnsafeSlow(this.#used === 0 ? doubled : Math.min(doubled, PAGE_BYTES));
      this.#view = viewOf(this.#bytes);
      this.#used = 0;
    }
  }

  /** Uses the page again once it is half full. Of the rows packed so far, only `kept` may be read after this. */
  keepOnly(kept: PackedRow | undefined): void {
    if (this.#used < this.#bytes.length / 2) return;
    this.#used = 0;
    if (kept?.bytes !== this.#bytes) return;
    this.#bytes.copyWithin(0, kept.start, kept.end);
    this.#used = kept.end - kept.start;
    kept.start = 0;
    kept.end = this.#used;
  }
}

/** The row itself if it is not packed, and else a copy with its values. */
export function unpackRow(row: StoredRow): StoredRow {
  if (row.packed === undefined) return row;
  const { bytes, view, start, end } = row.packed;
  const values: StoredRow['values'] = [];
  for (let at = start; at < end; ) {
    const tag = bytes[at++];
    if (tag === PACKED_NUMBER) {
      values.push(view.getFloat64(at, true));
      at += 8;
    } else if (tag === PACKED_TEXT) {
      const from = at + 2;
      at = from + view.getUint16(at, true);
      values.push(bytes.toString('utf8', from, at));
    } else {
      values.push(tag === PACKED_EMPTY ? undefined : tag === PACKED_TRUE);
    }
  }
  return { ...row, values, packed: undefined };
}
