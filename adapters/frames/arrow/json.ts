import { VectorBuilder } from '../../../packages/table/index.js';
import { describeType, kindOf } from './arrow-type.js';
import { type ArrowColumn, type Chunk, indexReader, joinChunks, offsetsOf, validityOf } from './chunk.js';
import { runLocator, unionLocator } from './indirection.js';
import { scalarEncoder } from './scalars.js';

type JsonReader = (index: number) => string;

/** Numbers keep every digit, and dates and times are spelled as in a column of their own. */
function scalarJson(chunk: Chunk): JsonReader {
  const { type } = describeType(chunk.type);
  const bare = ['integer', 'decimal', 'float', 'boolean'].includes(type);
  const encode = scalarEncoder(chunk);
  const builder = new VectorBuilder(type);
  return (index) => {
    encode(index, builder);
    const { bytes, starts } = builder.finish();
    if (starts[0] < 0) return 'null';
    const text = bytes.toString();
    if (type === 'binary') return `"0x${text.toUpperCase()}"`;
    return bare && !text.endsWith('Infinity') ? text : JSON.stringify(text);
  };
}

/** A list's items, without the brackets. */
function itemsJson(chunk: Chunk, itemAt: JsonReader): JsonReader {
  const fixed = kindOf(chunk.type) === 'FixedSizeList';
  const startAt = fixed ? (index: number): number => index * (chunk.stride ?? 0) : indexReader(offsetsOf(chunk));
  const sizeAt = chunk.sizes
    ? indexReader(chunk.sizes)
    : (index: number): number => startAt(index + 1) - startAt(index);
  return (index) => Array.from({ length: sizeAt(index) }, (_, item) => itemAt(startAt(index) + item)).join();
}

function presentJson(chunk: Chunk): JsonReader {
  switch (kindOf(chunk.type)) {
    case 'List':
    case 'LargeList':
    case 'FixedSizeList':
    case 'ListView':
    case 'LargeListView': {
      const items = itemsJson(chunk, jsonReader(chunk.children[0]));
      return (index) => `[${items(index)}]`;
    }
    case 'Map': {
      const [keyAt, valueAt] = chunk.children[0].children.map(jsonReader);
      const quoted = (json: string): string => (json.startsWith('"') ? json : JSON.stringify(json));
      const items = itemsJson(chunk, (index) => `${quoted(keyAt(index))}:${valueAt(index)}`);
      return (index) => `{${items(index)}}`;
    }
    case 'Struct': {
      const names = (chunk.type.children ?? []).map(({ name }) => JSON.stringify(name));
      const members = chunk.children.map(jsonReader);
      return (index) => `{${members.map((member, at) => `${names[at]}:${member(index)}`).join()}}`;
    }
    case 'Dictionary': {
      const [keyAt, valueAt] = [indexReader(chunk.values), joinChunks(chunk.dictionary as ArrowColumn, jsonReader)];
      return (index) => valueAt(keyAt(index));
    }
    case 'Union': {
      const [locate, members] = [unionLocator(chunk), chunk.children.map(jsonReader)];
      return (index) => {
        const [child, at] = locate(index);
        return members[child](at);
      };
    }
    case 'RunEndEncoded': {
      const [locate, valueAt] = [runLocator(chunk), jsonReader(chunk.children[1])];
      return (index) => valueAt(locate(index));
    }
    default:
      return scalarJson(chunk);
  }
}

/** Reads any chunk's values as JSON text. */
export function jsonReader(chunk: Chunk): JsonReader {
  const [isValid, read] = [validityOf(chunk), presentJson(chunk)];
  return isValid ? (index) => (isValid(index) ? read(index) : 'null') : read;
}
