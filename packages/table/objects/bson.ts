import type { Scalar } from './scalar.js';

const UUID_SUBTYPE = 4;

/** The members that MongoDB's values are read by. Each has only some. */
interface BsonValue {
  _bsontype?: unknown;
  value: number;
  sub_type: number;
  buffer: Uint8Array;
  /** Where a `Binary`'s bytes end in its buffer. */
  position: number;
}

function binaryScalar({ buffer, position, sub_type }: BsonValue): Scalar {
  const bytes = buffer.subarray(0, position);
  if (sub_type !== UUID_SUBTYPE || position !== 16) return { type: 'binary', bytes };
  const hex = Buffer.from(bytes).toString('hex');
  return { type: 'text', text: hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') };
}

/** The values of MongoDB's `bson`. Those that have parts, such as a `DBRef`, are left to JSON. */
export function bsonScalar(given: object): Scalar | undefined {
  const value = given as BsonValue;
  switch (value._bsontype) {
    case 'Decimal128':
      return { type: 'decimal', text: String(value).replace('E', 'e') };
    case 'Long':
    case 'Int32':
    // It is seconds and a counter in one, and a date would lose the counter.
    case 'Timestamp':
      return { type: 'integer', text: String(value) };
    case 'Double':
      return { type: Number.isSafeInteger(value.value) ? 'integer' : 'float', text: String(value.value) };
    case 'Binary':
      return binaryScalar(value);
    case 'MinKey':
    case 'MaxKey':
      return { type: 'text', text: value._bsontype };
    case 'ObjectId':
    case 'ObjectID':
    case 'BSONSymbol':
      return { type: 'text', text: String(value) };
    default:
      return undefined;
  }
}
