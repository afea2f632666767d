import { type Check, invalidOption, isRecord, oneOf, RowcastError, satisfying, shape } from '../../core/index.js';

export const aFiniteNumber: Check = satisfying('a finite number', Number.isFinite);

export function aText(most: number): Check {
  return (value, name) => {
    if (typeof value !== 'string') invalidOption(name, 'a string', value);
    if (value.length <= most) return;
    throw new RowcastError('INVALID_OPTION', `${name} has ${value.length} characters, and the most is ${most}.`);
  };
}

/** A string, or whatever `check` accepts. */
export function textOr(most: number, check: Check): Check {
  return (value, name) => (typeof value === 'string' ? aText(most) : check)(value, name);
}

/** A `shape` with exactly one of `choices` as well. */
export function shapeWithOneOf(
  choices: Readonly<Record<string, Check>>,
  others: Readonly<Record<string, Check>> = {},
  required: readonly string[] = [],
): Check {
  const check = shape({ ...choices, ...others }, required);
  return (value, name) => {
    check(value, name);
    const keys = Object.keys(choices);
    const given = keys.filter((key) => (value as Record<string, unknown>)[key] !== undefined);
    if (given.length === 1) return;
    const found = given.length === 0 ? 'none' : given.join(' and ');
    throw new RowcastError('INVALID_OPTION', `${name} needs exactly one of ${keys.join(', ')}, and has ${found}.`);
  };
}

/** An object whose `type` picks the check of the rest. */
export function byType(checks: Readonly<Record<string, Check>>): Check {
  return (value, name) => {
    if (!isRecord(value)) invalidOption(name, 'an object', value);
    const { type, ...rest } = value;
    oneOf(Object.keys(checks))(type, `${name}.type`);
    checks[type as string](rest, name);
  };
}
