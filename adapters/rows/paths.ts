import { isMap, isPlainObject } from '../../packages/core/index.js';
import type { Fields } from './records.js';

/** What a `PathReader` gives for a path that the row does not have. */
export const ABSENT: unique symbol = Symbol('absent');

/** Getters of classes count, but not what every object inherits, such as `constructor`. */
function has(holder: object, key: string): boolean {
  return Object.hasOwn(holder, key) || (key in holder && !(key in Object.prototype));
}

export type PathReader = (holder: unknown) => unknown;

/** One way to read a path: a first key, and what reads the rest, if there is any. */
type Split = readonly [key: string, rest: PathReader | undefined];

function splitReader(splits: readonly Split[]): PathReader {
  return (holder) => {
    if (holder === null || holder === undefined) return null;
    if (typeof holder !== 'object') return ABSENT;
    const map = !isPlainObject(holder) && isMap(holder) ? holder : undefined;
    for (const [key, rest] of splits) {
      if (!(map ? map.has(key) : has(holder, key))) continue;
      const inner: unknown = map ? map.get(key) : (holder as Fields)[key];
      const value = rest ? rest(inner) : inner;
      if (value !== ABSENT) return value;
    }
    return ABSENT;
  };
}

/** Reads the value at a dotted path. A key that itself holds a dot wins over nesting, at any depth. */
export function pathReader(path: string): PathReader {
  const keys = path.split('.');
  const readers: PathReader[] = [];
  for (let start = keys.length - 1; start >= 0; start--) {
    const splits: Split[] = [];
    for (let end = keys.length; end > start; end--) splits.push([keys.slice(start, end).join('.'), readers[end]]);
    readers[start] = splitReader(splits);
  }
  return readers[0];
}

/** The paths that a row has, for suggestions. */
export function* pathsIn(fields: Fields, prefix = '', depth = 0): Generator<string> {
  for (const [key, value] of Object.entries(fields)) {
    yield prefix + key;
    if (depth < 4 && isPlainObject(value)) yield* pathsIn(value, `${prefix}${key}.`, depth + 1);
  }
}
