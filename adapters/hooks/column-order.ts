import type { Column } from '../../packages/table/index.js';
import type { HookedColumn } from './hooked-column.js';
import { letters } from './trace-columns.js';

const isIndex = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key);

/**
 * The query's columns keep the query's order, and those that the hook renamed or added stay where it put them. An
 * object lists keys such as `10` first, and a repeated name once, so with either the hook's order says nothing.
 */
export function inQueryOrder(known: readonly HookedColumn[], original: readonly Column[]): HookedColumn[] {
  const bySource = (a: HookedColumn, b: HookedColumn): number =>
    (a.source ?? original.length + Number(isIndex(a.key))) - (b.source ?? original.length + Number(isIndex(b.key)));
  if (known.some(({ key, pass }) => pass > 0 || isIndex(key))) return [...known].sort(bySource);
  const isKept = ({ key, source }: HookedColumn): boolean =>
    source !== undefined && letters(key) === letters(original[source].name);
  const kept = known.filter(isKept).sort(bySource);
  return known.map((column) => (isKept(column) ? (kept.shift() as HookedColumn) : column));
}
