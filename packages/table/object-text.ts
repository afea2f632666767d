import { describeValue, RowcastError, toRowcastError } from '../core/index.js';

/** decimal.js, big.js, bignumber.js and Prisma's `Decimal` all give every digit from `toFixed()`. */
export function isDecimalLike(value: unknown): value is { toFixed(): string } {
  const candidate = value as { toFixed?: unknown; plus?: unknown };
  return typeof candidate.toFixed === 'function' && typeof candidate.plus === 'function';
}

/** JSON that also holds big integers, as bare digits, and maps, sets, typed arrays and bytes. */
function toJson(value: unknown, parents: readonly unknown[]): string | undefined {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && !Number.isFinite(value)) return `"${value}"`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (parents.includes(value)) throw new Error('it contains itself');
  if (Buffer.isBuffer(value)) return `"0x${value.toString('hex').toUpperCase()}"`;
  const path = [...parents, value];
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    const replacement: unknown = value.toJSON();
    if (replacement !== value) return toJson(replacement, path);
  }
  if (Symbol.iterator in value && !(value instanceof Map)) {
    return `[${Array.from(value as Iterable<unknown>, (item) => toJson(item, path) ?? 'null').join(',')}]`;
  }
  const members = (value instanceof Map ? [...value] : Object.entries(value)).flatMap(([key, item]) => {
    const json = toJson(item, path);
    return json === undefined ? [] : [`${JSON.stringify(String(key))}:${json}`];
  });
  return `{${members.join(',')}}`;
}

/** The text of a value that no cell type fits: what its class's `toString` gives, or else JSON. */
export function objectText(value: NonNullable<unknown>): string {
  if (typeof value !== 'object' || value instanceof Promise) {
    const what = value instanceof Promise ? 'a promise' : describeValue(value);
    throw new RowcastError('INVALID_VALUE', `A cell cannot hold ${what}. Give a plain value, or leave the column out.`);
  }
  try {
    const ownText = typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
    return ownText && !(Symbol.iterator in value) ? String(value) : (toJson(value, []) ?? '');
  } catch (error) {
    throw toRowcastError(error, 'INVALID_VALUE', 'An object cannot be written as text');
  }
}
