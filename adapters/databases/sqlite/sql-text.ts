import { isBytes, isDate, RowcastError } from '../../../packages/core/index.js';
import { multipleResultSets, noResultSet, type SqlQuery } from '../shared/index.js';

/** SQLite's tokens, as far as they can hide or be a placeholder or a semicolon. */
const TOKEN =
  /(?<comment>--[^\n]*|\/\*[\s\S]*?(?:\*\/|$))|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|(?<placeholder>\?\d*|[:@$][\w$\x80-\uffff]+)|[\w$\x80-\uffff]+|\S/g;

/** `node:sqlite` and `sqlite3` drop all statements after the first in silence. This gives the only one, bare. */
export function onlyStatement(sql: string): string {
  let start: number | undefined;
  let end = 0;
  let ended = false;
  for (const { 0: token, index, groups } of sql.matchAll(TOKEN)) {
    if (groups?.comment) continue;
    if (token === ';') ended = start !== undefined;
    else if (ended) throw multipleResultSets();
    else [start, end] = [start ?? index, index + token.length];
  }
  if (start === undefined) throw noResultSet();
  return sql.slice(start, end);
}

/** Names a SELECT's columns `keys`, for `outer` to select from. The OFFSET keeps SQLite from merging the two queries. */
export function around(sql: string, keys: readonly string[], outer: (result: string) => string): string {
  // A function among the columns keeps it from merging the LIMIT into a sort as well, which would choose a slower one.
  const inner = `select *, abs(0) from (${sql}) limit -1 offset 0`;
  return `with "rowcast result"(${[...keys, 'unused']}) as (${inner}) ${outer('"rowcast result"')}`;
}

export function replacePlaceholders(sql: string, replace: (placeholder: string) => string): string {
  return sql.replace(TOKEN, (token, _comment, placeholder) => (placeholder ? replace(token) : token));
}

/** Not every driver binds dates and booleans. They are bound as knex stores them. */
export function toBinding(value: unknown): unknown {
  return isDate(value) || typeof value === 'boolean' ? Number(value) : value;
}

/** The placeholders by SQLite's own numbering. One that has no name is `?`. */
function placeholdersOf(sql: string): string[] {
  const names: string[] = [];
  for (const { groups } of sql.matchAll(TOKEN)) {
    const name = groups?.placeholder;
    if (name === '?' || (name && name[0] !== '?' && !names.includes(name))) names.push(name);
    // SQLite itself refuses a higher number.
    else if (name?.[0] === '?') while (names.length < Math.min(Number(name.slice(1)), 32_767)) names.push('?');
  }
  return names;
}

/** Each placeholder with its value. `node:sqlite` and `sqlite3` would take a missing one for NULL, and select other rows. */
export function bindingsOf(sql: string, params: SqlQuery<object>['params'] = []): [name: string, value: unknown][] {
  const names = placeholdersOf(sql);
  if (Array.isArray(params) && params.length !== names.length) {
    const message = `The SQL takes ${names.length} parameter(s), and was given ${params.length}. Give one value for each placeholder.`;
    throw new RowcastError('QUERY_FAILED', message);
  }
  return names.map((name, at) => {
    const keys = Array.isArray(params) ? [at] : name === '?' ? [at + 1] : [name, name.slice(1)];
    const key = keys.find((key) => Object.hasOwn(params, key));
    const value = key === undefined ? undefined : toBinding(Reflect.get(params, key));
    if (value === null || isBytes(value) || ['string', 'number', 'bigint'].includes(typeof value)) return [name, value];
    const message = `The parameter ${name === '?' ? at + 1 : name} has no value that SQLite can bind. Give text, a number, a boolean, a Date, bytes or null.`;
    throw new RowcastError('QUERY_FAILED', message);
  });
}
