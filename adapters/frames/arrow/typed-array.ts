import { type ArrowType, TYPE_IDS } from './arrow-type.js';
import type { ArrowColumn, Numbers } from './chunk.js';

function typeOf(name: string, bitWidth: number): ArrowType {
  if (name.startsWith('Float')) return { typeId: TYPE_IDS.Float, precision: Math.log2(bitWidth / 16) };
  return { typeId: TYPE_IDS.Int, bitWidth, signed: !name.includes('Uint') };
}

/** A typed array is an Arrow column without nulls. */
export function typedArrayColumn(array: ArrayBufferView): ArrowColumn {
  const { length, BYTES_PER_ELEMENT, [Symbol.toStringTag]: name } = array as Int32Array;
  const type = typeOf(name, BYTES_PER_ELEMENT * 8);
  // Arrow keeps a float16 as its bits.
  const values = type.precision === 0 ? new Uint16Array(array.buffer, array.byteOffset, length) : (array as Numbers);
  return { type, length, data: [{ type, length, nullCount: 0, values, children: [] }] };
}
