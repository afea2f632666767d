import { RowcastError } from '../../../packages/core/index.js';
import type { Encoder } from '../shared/index.js';
import { isSigned, kindOf } from './arrow-type.js';
import { addBinary, addText, fixedBinaryEncoder, runEncoder, textEncoder, viewEncoder } from './bytes.js';
import { bitReader, type Chunk } from './chunk.js';
import { decimalEncoder, floatEncoder, integerEncoder } from './numbers.js';
import { dateEncoder, intervalEncoder, timeEncoder, timestampEncoder } from './times.js';

/** The encoder of a chunk that has no children. It does not look at the null mask. */
export function scalarEncoder(chunk: Chunk): Encoder {
  const { type, values } = chunk;
  switch (kindOf(type)) {
    case 'Null':
      return (_, out) => out.null();
    case 'Bool': {
      const bitAt = bitReader(values as Uint8Array, chunk);
      return (row, out) => out.boolean(bitAt(row));
    }
    case 'Int':
      return integerEncoder(values, type.bitWidth ?? 32, isSigned(type));
    case 'Float':
      return floatEncoder(values as ArrayLike<number>, type.precision ?? 2);
    case 'Decimal':
      return decimalEncoder(values, type.bitWidth ?? 128, type.scale ?? 0);
    case 'Utf8':
    case 'LargeUtf8':
      return textEncoder(chunk);
    case 'Utf8View':
      return viewEncoder(chunk, addText);
    case 'Binary':
    case 'LargeBinary':
      return runEncoder(chunk, addBinary);
    case 'BinaryView':
      return viewEncoder(chunk, addBinary);
    case 'FixedSizeBinary':
      return fixedBinaryEncoder(chunk);
    case 'Date':
      return dateEncoder(chunk);
    case 'Timestamp':
      return timestampEncoder(chunk);
    case 'Time':
    case 'Duration':
      return timeEncoder(chunk);
    case 'Interval':
      return intervalEncoder(chunk);
    default:
      throw new RowcastError('UNSUPPORTED', `Arrow's type ${type.typeId} is unknown. Cast the column or leave it out.`);
  }
}
