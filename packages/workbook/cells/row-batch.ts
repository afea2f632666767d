import { deserialize, serialize } from 'node:v8';
import { ByteBuffer } from '../../core/index.js';
import { viewOf } from './packed-row.js';
import { rowEnd, type StoredRow } from './stored.js';

/** A row's index, the length of its packed values, and their `count` and `numericText` in two bytes each. */
const HEADER_BYTES = 12;
/** About what a cell takes in a serialized row, besides its text. */
const CELL_BYTES = 8;

function estimateBytes(row: StoredRow): number {
  let bytes = (rowEnd(row) + 4) * CELL_BYTES;
  for (const value of row.values) {
    if (typeof value === 'string') bytes += value.length;
    else if (typeof value === 'object') bytes += 'text' in value ? value.text.length : 4 * CELL_BYTES;
  }
  return bytes;
}

/** Joins the two halves of a batch again, one row at a time. */
export function* joinRows(plain: Buffer, others: readonly StoredRow[]): Iterable<StoredRow> {
  const view = viewOf(plain);
  let next = 0;
  for (let at = 0; at < plain.length; ) {
    const index = view.getInt32(at, true);
    const start = at + HEADER_BYTES;
    at = start + view.getInt32(at + 4, true);
    const other = others[next]?.index === index ? others[next++] : undefined;
    const count = view.getUint16(start - 4, true);
    const numericText = plain[start - 2] === 1;
    const packed = count > 0 ? { bytes: plain, view, start, end: at, count, numericText } : undefined;
    yield { index, values: other?.values ?? [], styles: other?.styles, layout: other?.layout, packed };
  }
}

/** The two halves of what `RowBatch.take` gave. */
export function splitBatch(bytes: Buffer): { plain: Buffer; others: StoredRow[] } {
  const end = bytes.length - 4;
  const size = bytes.readUInt32LE(end);
  return { plain: bytes.subarray(0, size), others: size < end ? deserialize(bytes.subarray(size, end)) : [] };
}

/** Gathers rows on their way out of memory. Packed values become bytes at once, and all else is serialized later. */
export class RowBatch {
  /** The rows with styles, a layout or values that are not packed. */
  others: StoredRow[] = [];
  count = 0;
  #plain = new ByteBuffer();
  #spare: ByteBuffer | undefined;
  #otherBytes = 0;

  get plain(): Buffer {
    return this.#plain.view();
  }

  get size(): number {
    return this.#plain.length + this.#otherBytes;
  }

  add(row: StoredRow): void {
    const { index, packed } = row;
    this.#plain.int32(index);
    this.#plain.int32(packed ? packed.end - packed.start : 0);
    this.#plain.int32(packed ? packed.count | (Number(packed.numericText) << 16) : 0);
    if (packed) this.#plain.copy(packed.bytes, packed.start, packed.end);
    // The page is used again, and is not to be serialized with the row.
    row.packed = undefined;
    this.count++;
    if (row.values.length === 0 && !row.styles && !row.layout) return;
    this.others.push(row);
    this.#otherBytes += estimateBytes(row);
  }

  /** Gives the rows as bytes, and starts again. Call `release` once they have been read. */
  take(): { bytes: Buffer; release(): void } {
    const taken = this.#plain;
    const size = taken.length;
    if (this.others.length > 0) taken.copy(serialize(this.others));
    taken.int32(size);
    this.#plain = this.#spare ?? new ByteBuffer(size);
    this.#spare = undefined;
    this.others = [];
    this.count = 0;
    this.#otherBytes = 0;
    const release = (): void => {
      taken.length = 0;
      this.#spare = taken;
    };
    return { bytes: taken.view(), release };
  }
}
