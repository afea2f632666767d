import { isUtf8 } from 'node:buffer';
import type { VectorBuilder } from '../../../packages/table/index.js';
import type { Encoder } from '../shared/index.js';
import { type Chunk, indexReader, offsetsOf, wordsOf } from './chunk.js';

type AddBytes = (out: VectorBuilder, bytes: Uint8Array, start: number, end: number) => void;

/** A view keeps a value of up to this many bytes in itself. */
const INLINE_BYTES = 12;

const addValidText: AddBytes = (out, bytes, start, end) => out.utf8(bytes, start, end);

export const addBinary: AddBytes = (out, bytes, start, end) => out.binary(bytes.subarray(start, end));

/** Arrow's libraries do not check that a file's text is UTF-8. */
export const addText: AddBytes = (out, bytes, start, end) => {
  const value = Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start);
  // The builder repairs and reports a lone surrogate, so broken bytes are handed to it as that.
  if (isUtf8(value)) out.utf8(bytes, start, end);
  else out.text(value.toString().replaceAll('\ufffd', '\ud800'));
};

/** For values that lie end to end, with a list of offsets. */
export function runEncoder(chunk: Chunk, add: AddBytes): Encoder {
  const bytes = chunk.values as Uint8Array;
  const offsetAt = indexReader(offsetsOf(chunk));
  return (row, out) => add(out, bytes, offsetAt(row), offsetAt(row + 1));
}

/** One check of the whole chunk spares one for each value, so long as no value starts inside a character. */
export function textEncoder(chunk: Chunk): Encoder {
  const bytes = chunk.values as Uint8Array;
  const offsetAt = indexReader(offsetsOf(chunk));
  const end = offsetAt(chunk.length);
  let valid = isUtf8(bytes.subarray(offsetAt(0), end));
  for (let row = 0; valid && row < chunk.length; row++) {
    valid = offsetAt(row) === end || (bytes[offsetAt(row)] & 0xc0) !== 0x80;
  }
  return runEncoder(chunk, valid ? addValidText : addText);
}

export function viewEncoder(chunk: Chunk, add: AddBytes): Encoder {
  const views = chunk.values as Uint8Array;
  const words = wordsOf(views);
  const buffers = chunk.variadicBuffers ?? chunk.data ?? [];
  return (row, out) => {
    const length = words[4 * row];
    if (length <= INLINE_BYTES) add(out, views, 16 * row + 4, 16 * row + 4 + length);
    else add(out, buffers[words[4 * row + 2]], words[4 * row + 3], words[4 * row + 3] + length);
  };
}

export function fixedBinaryEncoder(chunk: Chunk): Encoder {
  const size = chunk.stride ?? 0;
  return (row, out) => addBinary(out, chunk.values as Uint8Array, row * size, (row + 1) * size);
}
