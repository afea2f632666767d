import { describeValue, RowcastError } from './errors.js';
import { optionName } from './option-names.js';
import { deferred } from './packages.js';

/** A sentence, with a leading space, that offers the nearest known name, or else lists them. */
export function suggest(name: string, known: readonly string[]): string {
  let nearest: string | undefined;
  let best = Math.max(2, name.length / 2) + 1;
  for (const candidate of known) {
    const apart = deferred.levenshtein().distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart < best) [nearest, best] = [candidate, apart];
  }
  if (nearest !== undefined) return ` Did you mean ${JSON.stringify(nearest)}?`;
  return known.length === 0 ? '' : ` Choose from: ${known.slice(0, 40).join(', ')}${known.length > 40 ? ', ...' : '.'}`;
}

/** Whether a name is one slip of the fingers from a known one, or it in another style. `line1` is no typo of `line2`. */
export function isLikelyTypo(name: string, known: string): boolean {
  const [a, b] = [name, known].map((text) => text.toLowerCase().replace(/[\s_.-]/g, ''));
  if (a === b) return true;
  if (a.length < 4 || a.replace(/\d/g, '') === b.replace(/\d/g, '')) return false;
  const apart = deferred.levenshtein().distance(a, b);
  return apart === 1 || (apart === 2 && [...a].sort().join() === [...b].sort().join());
}

/** Throws the error for an option whose value is not `wanted`. */
export function invalidOption(name: string, wanted: string, value: unknown): never {
  throw new RowcastError('INVALID_OPTION', `${optionName(name)} must be ${wanted}, not ${describeValue(value)}.`);
}

/** Checks one option's value. `name` is its path, such as `columns.total.width`. */
export type Check = (value: unknown, name: string) => void;

/** A check for each of T's keys, so that the compiler notices an option without one. */
export type Checks<T> = { readonly [Key in keyof T]-?: Check };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** What the check of a value calls it. The path of an object is kept, since those of its parts are made from it. */
export function nameFor(value: unknown, path: string): string {
  return [value].flat().some(isRecord) ? path : optionName(path);
}

/** An object with no keys but these. A key set to `undefined` counts as absent. */
export function shape(checks: Readonly<Record<string, Check>>, required: readonly string[] = []): Check {
  return (value, name) => {
    if (!isRecord(value)) invalidOption(name || 'The options', 'an object', value);
    for (const key of new Set([...Object.keys(value), ...required])) {
      const path = name ? `${name}.${key}` : key;
      if (!Object.hasOwn(checks, key)) {
        throw new RowcastError(
          'INVALID_OPTION',
          `Unknown option "${optionName(path)}".${suggest(key, Object.keys(checks))}`,
        );
      }
      if (value[key] !== undefined || required.includes(key)) checks[key](value[key], nameFor(value[key], path));
    }
  };
}

export function satisfying(wanted: string, test: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!test(value)) invalidOption(name, wanted, value);
  };
}

export const anything: Check = () => {};
export const aString: Check = satisfying('a string', (value) => typeof value === 'string');
export const aBoolean: Check = satisfying('true or false', (value) => typeof value === 'boolean');
export const aFunction: Check = satisfying('a function', (value) => typeof value === 'function');

function rangeText(min: number, max: number): string {
  return max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
}

export function aNumber(min: number, max = Infinity): Check {
  return satisfying(
    `a number ${rangeText(min, max)}`,
    (value) => typeof value === 'number' && value >= min && value <= max,
  );
}

/** `Infinity` passes where there is no maximum. */
export function anInteger(min: number, max = Infinity): Check {
  return satisfying(
    `a whole number ${rangeText(min, max)}`,
    (value) => typeof value === 'number' && Math.floor(value) === value && value >= min && value <= max,
  );
}

export function oneOf(choices: readonly string[]): Check {
  return (value, name) => {
    if (choices.includes(value as string)) return;
    throw new RowcastError(
      'INVALID_OPTION',
      `${name} cannot be ${describeValue(value)}.${suggest(String(value), choices)}`,
    );
  };
}

export function listOf(check: Check): Check {
  return (value, name) => {
    if (!Array.isArray(value)) invalidOption(name, 'an array', value);
    for (const [index, item] of value.entries()) check(item, `${name}[${index}]`);
  };
}

export function recordOf(check: Check): Check {
  return (value, name) => {
    if (!isRecord(value)) invalidOption(name, 'an object', value);
    for (const [key, item] of Object.entries(value)) if (item !== undefined) check(item, `${name}.${key}`);
  };
}

/** `true`, `false`, or whatever `check` accepts. */
export function booleanOr(check: Check): Check {
  return (value, name) => {
    if (typeof value !== 'boolean') check(value, name);
  };
}

export function withoutUndefined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}
