import { isBytes, isDate, isPlainObject, tagOf } from '../../core/index.js';
import { bsonScalar } from './bson.js';
import { dateScalar, libraryScalar } from './date-libraries.js';
import type { Scalar } from './scalar.js';

/** decimal.js, big.js, bignumber.js and Prisma's `Decimal` all give every digit from `toFixed()`. */
export function isDecimalLike(value: unknown): value is { toFixed(): string } {
  const candidate = value as { toFixed?: unknown; plus?: unknown };
  return typeof candidate.toFixed === 'function' && typeof candidate.plus === 'function';
}

/**
 * The date, number, bytes or text that an object is, whichever realm or library made it. Libraries are known by their
 * shape, and an object literal is never one of theirs, so that parsed JSON cannot pass for it.
 */
export function scalarOf(value: object): Scalar | undefined {
  if (Array.isArray(value)) return undefined;
  if (isDate(value)) return dateScalar(value);
  if (isBytes(value)) return { type: 'binary', bytes: value };
  if (isDecimalLike(value)) return { type: 'decimal', text: value.toFixed() };
  if (isPlainObject(value)) return undefined;
  if (tagOf(value).endsWith('ArrayBuffer')) return { type: 'binary', bytes: new Uint8Array(value as ArrayBuffer) };
  if (ArrayBuffer.isView(value) && !('length' in value)) {
    return { type: 'binary', bytes: new Uint8Array(value.buffer, value.byteOffset, value.byteLength) };
  }
  return bsonScalar(value) ?? libraryScalar(value);
}
