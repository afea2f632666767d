import type { ArrowType } from './arrow-type.js';

export type Numbers = ArrayBufferView & (ArrayLike<number> | ArrayLike<bigint>);

/** A run of one column's values in Arrow's layout: apache-arrow's `Data` or flechette's `Batch`. */
export interface Chunk {
  type: ArrowType;
  length: number;
  nullCount: number;
  /** Where a slice starts in the bitmaps. apache-arrow has already cut the other buffers. */
  offset?: number;
  values: Numbers;
  nullBitmap?: Uint8Array;
  validity?: Uint8Array | null;
  valueOffsets?: Numbers;
  offsets?: Numbers;
  sizes?: Numbers;
  typeIds?: Int8Array;
  stride?: number;
  children: readonly Chunk[];
  dictionary?: ArrowColumn;
  variadicBuffers?: readonly Uint8Array[];
  data?: readonly Uint8Array[];
}

/** apache-arrow's `Vector` or flechette's `Column`. */
export interface ArrowColumn {
  type: ArrowType;
  length: number;
  data: readonly Chunk[];
}

export function isArrowColumn(value: unknown): value is ArrowColumn {
  const column = value as Partial<ArrowColumn> | null | undefined;
  return typeof column?.type?.typeId === 'number' && Array.isArray(column.data);
}

export function offsetsOf(chunk: Chunk): Numbers {
  return (chunk.valueOffsets ?? chunk.offsets) as Numbers;
}

export function bitReader(bitmap: Uint8Array, chunk: Chunk): (index: number) => boolean {
  const offset = chunk.offset ?? 0;
  return (index) => (bitmap[(offset + index) >> 3] & (1 << ((offset + index) & 7))) !== 0;
}

/** Tells whether a value is there, unless all are. */
export function validityOf(chunk: Chunk): ((index: number) => boolean) | undefined {
  const bitmap = chunk.nullBitmap ?? chunk.validity;
  return bitmap?.length && chunk.nullCount > 0 ? bitReader(bitmap, chunk) : undefined;
}

/** Any buffer as 32-bit words, low ones first, so that wide integers need no `BigInt`. */
export function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  if (byteOffset % 4 === 0) return new Int32Array(buffer, byteOffset, byteLength >>> 2);
  return new Int32Array(buffer.slice(byteOffset, byteOffset + byteLength), 0, byteLength >>> 2);
}

/** Reads offsets or dictionary keys of any width. */
export function indexReader(values: Numbers): (index: number) => number {
  if (typeof values[0] !== 'bigint') return (index) => values[index] as number;
  const words = wordsOf(values);
  return (index) => words[2 * index + 1] * 2 ** 32 + (words[2 * index] >>> 0);
}

/** The place of the first of some rising `ends` that lies beyond `index`. */
export function findRun(count: number, endAt: (run: number) => number, index: number): number {
  let low = 0;
  for (let high = count - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (endAt(middle) > index) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Joins the readers of a column's chunks into one, which takes an index into the whole column. */
export function joinChunks<Rest extends unknown[], Result>(
  { data }: ArrowColumn,
  readerOf: (chunk: Chunk) => (index: number, ...rest: Rest) => Result,
): (index: number, ...rest: Rest) => Result {
  const readers = data.map((chunk) => readerOf(chunk));
  if (readers.length === 1) return readers[0];
  let total = 0;
  const ends = data.map((chunk) => (total += chunk.length));
  const endAt = (run: number): number => ends[run];
  let run = 0;
  return (index, ...rest) => {
    if (index >= ends[run] || index < ends[run] - data[run].length) run = findRun(ends.length, endAt, index);
    return readers[run](index - ends[run] + data[run].length, ...rest);
  };
}
