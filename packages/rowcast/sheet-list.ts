import { isClientQuery } from '../../adapters/databases/index.js';
import { toSource } from '../../adapters/index.js';
import { deferred, isPlainObject, isRecord } from '../core/index.js';
import { FILE_OPTION_CHECKS } from '../output/index.js';

type Entry = Readonly<Record<string, unknown>>;

/** No row holds one of these as a value. */
function isQueryOrStream(data: unknown): boolean {
  return isRecord(data) && (typeof data.then === 'function' || Symbol.asyncIterator in data || isClientQuery(data));
}

function isTable(data: unknown): boolean {
  if (Array.isArray(data)) return data.length === 0 || Array.isArray(data[0]) || isRow(data[0]);
  if (!isRecord(data)) return false;
  try {
    toSource(data);
    return true;
  } catch {
    return false;
  }
}

function isRow(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** What JSON can hold may as well be the value of a column named `data`. */
function isJson(data: unknown): boolean {
  return Array.isArray(data) || (isPlainObject(data) && Object.values(data).every(Array.isArray));
}

function isMisspelt(key: string, keys: readonly string[]): boolean {
  const most = key.length > 6 ? 2 : 1;
  return key.length > 4 && keys.some((known) => deferred.levenshtein().distance(key, known) <= most);
}

/**
 * Tells a list of `{ data, sheet }` from rows that have a key named `data`. `keys` are those that a sheet may have.
 * It is `'likely'` where no entry names its sheet and each `data` could also be a JSON value.
 */
export function isSheetList(list: unknown, keys: readonly string[]): boolean | 'likely' {
  if (!Array.isArray(list) || !isPlainObject(list[0]) || !('data' in list[0])) return false;
  if (list.some((entry) => isQueryOrStream(entry?.data))) return true;
  const named = typeof list[0].sheet === 'string' || typeof list.at(-1)?.sheet === 'string';
  // An option that is misspelt, or that belongs to the file, is to be refused as one, and must not turn the sheets into rows.
  const isOption = (key: string): boolean =>
    keys.includes(key) || (named && (Object.hasOwn(FILE_OPTION_CHECKS, key) || isMisspelt(key, keys)));
  if (!isTable(list[0].data) && !named) return false;
  if (!list.every((entry) => isPlainObject(entry) && Object.keys(entry).every(isOption))) return false;
  const entries: readonly Entry[] = list;
  if (named) return entries.some(({ data }) => isTable(data));
  if (!entries.every(({ data }) => isTable(data))) return false;
  if (!entries.every(({ data }) => isJson(data))) return true;
  const hasRows = entries.some(({ data }) => Array.isArray(data) && data.length > 0);
  return hasRows && entries.every((entry) => !('title' in entry || 'index' in entry)) && 'likely';
}
