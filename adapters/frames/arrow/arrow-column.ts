import type { Encoder, TypedColumn } from '../shared/index.js';
import { describeType, kindOf } from './arrow-type.js';
import { type ArrowColumn, type Chunk, indexReader, joinChunks, validityOf } from './chunk.js';
import { runLocator, unionLocator } from './indirection.js';
import { jsonReader } from './json.js';
import { scalarEncoder } from './scalars.js';

/** The chunks of a column share their dictionary, which may be large. */
const dictionaries = new WeakMap<ArrowColumn, Encoder>();

function dictionaryEncoder(chunk: Chunk): Encoder {
  const dictionary = chunk.dictionary as ArrowColumn;
  const encode = dictionaries.get(dictionary) ?? joinChunks(dictionary, chunkEncoder);
  dictionaries.set(dictionary, encode);
  const keyAt = indexReader(chunk.values);
  return (row, out) => encode(keyAt(row), out);
}

function unionEncoder(chunk: Chunk): Encoder {
  const locate = unionLocator(chunk);
  const members = chunk.children.map((child) => ({ encode: chunkEncoder(child), ...describeType(child.type) }));
  return (row, out) => {
    const [child, index] = locate(row);
    const { encode, type } = members[child];
    encode(index, out);
    if (type !== 'mixed') out.as(type);
  };
}

function presentEncoder(chunk: Chunk): Encoder {
  const kind = kindOf(chunk.type);
  if (kind === 'Dictionary') return dictionaryEncoder(chunk);
  if (kind === 'Union') return unionEncoder(chunk);
  if (kind === 'RunEndEncoded') {
    const [locate, encode] = [runLocator(chunk), chunkEncoder(chunk.children[1])];
    return (row, out) => encode(locate(row), out);
  }
  if (!chunk.type.children) return scalarEncoder(chunk);
  const jsonAt = jsonReader(chunk);
  return (row, out) => out.text(jsonAt(row));
}

function chunkEncoder(chunk: Chunk): Encoder {
  // A chunk without values may have no buffers either.
  if (chunk.length === 0) return (_, out) => out.null();
  const [isValid, encode] = [validityOf(chunk), presentEncoder(chunk)];
  return isValid ? (row, out) => (isValid(row) ? encode(row, out) : out.null()) : encode;
}

/** Reads Arrow's buffers directly, since the libraries' own getters round 64-bit times and decimals. */
export function arrowColumn(name: string, column: ArrowColumn): TypedColumn {
  return { name, ...describeType(column.type), encoder: () => joinChunks(column, chunkEncoder) };
}
