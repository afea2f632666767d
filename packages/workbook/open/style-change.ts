import { isDeepStrictEqual } from 'node:util';
import type { Restyle } from '../../formats/xlsx/index.js';
import type { ResolvedStyle } from '../../sheet/index.js';

/** These are laid over one another field by field. */
const NESTED = ['font', 'border', 'alignment'];

/** The fields of `now` that differ from those of `before`. Nothing if it lacks one that `before` has. */
function difference(now: object, before: object, nested: readonly string[] = []): Record<string, unknown> | undefined {
  const [fields, old] = [new Map(Object.entries(now)), new Map(Object.entries(before))];
  if ([...old].some(([key, value]) => value !== undefined && fields.get(key) === undefined)) return undefined;
  const change: Record<string, unknown> = {};
  for (const [key, value] of fields) {
    if (isDeepStrictEqual(value, old.get(key))) continue;
    change[key] = nested.includes(key) ? difference(value, old.get(key) ?? {}) : value;
    if (change[key] === undefined) return undefined;
  }
  return change;
}

/** The fields of `now` that are not as in `before`. */
export function changedFields<Fields extends object>(now: Fields, before: Fields): Fields {
  const entries = Object.entries(now).filter(([key, value]) => !isDeepStrictEqual(value, before[key as keyof Fields]));
  return Object.fromEntries(entries) as Fields;
}

/** A style that only adds to the file's is laid over it, which keeps what our model lacks, such as theme colours. */
export const styleChange: Restyle = (style, base) => {
  const change = difference(style, base, NESTED) as ResolvedStyle | undefined;
  return change ? { change } : { change: style, afresh: true };
};
