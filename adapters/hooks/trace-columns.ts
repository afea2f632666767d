import type { Column } from '../../packages/table/index.js';
import type { HookPass, SourceBatch } from './hook-pass.js';

/**
 * A row object holds one value for each name, so the hook must see a result with repeated names more than once.
 * Gives the columns to show in each pass. The first is what knex would show: the last column of each name.
 */
export function planPasses(columns: readonly Column[]): number[][] {
  const byName = new Map<string, number[]>();
  for (const [index, { name }] of columns.entries()) byName.set(name, [index, ...(byName.get(name) ?? [])]);
  const groups = [...byName.values()];
  const count = Math.max(...groups.map((group) => group.length));
  return Array.from({ length: count }, (_, pass) => groups.map((group) => group[pass] ?? group[0]));
}

export const letters = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/**
 * Finds the query's column behind each of the hook's keys: by name, by name in another case style, by its values, and
 * last by its place. A wrong guess costs only the SQL type, since every value is compared before the original is used.
 */
export function traceKeys(
  keys: readonly string[],
  shown: readonly number[],
  source: SourceBatch,
  { rows, origins }: HookPass,
): Map<string, number> {
  const { columns } = source.batch;
  const hasValues = (key: string, column: number): boolean =>
    rows.every((row, index) => (row[key] ?? null) === null || source.find(column, row[key], origins[index]) >= 0);
  const isInPlace = (key: string, column: number): boolean =>
    keys.length === shown.length && shown[keys.indexOf(key)] === column;
  const tests: ((key: string, column: number) => boolean)[] = [
    (key, column) => key === columns[column].name,
    (key, column) => letters(key) === letters(columns[column].name),
    (key, column) => isInPlace(key, column) && hasValues(key, column),
    (key, column) => rows.some((row) => (row[key] ?? null) !== null) && hasValues(key, column),
    isInPlace,
  ];
  const found = new Map<string, number>();
  const free = [...shown];
  for (const test of tests) {
    for (const key of keys) {
      const at = found.has(key) ? -1 : free.findIndex((column) => test(key, column));
      if (at >= 0) found.set(key, free.splice(at, 1)[0]);
    }
  }
  return found;
}
