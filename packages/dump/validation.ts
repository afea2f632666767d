import { z } from 'zod';
import { type Check, messageOf, optionName, RowcastError, redactUrl, suggest } from '../core/index.js';

export type Path = readonly PropertyKey[];

/** One thing wrong with some input. The message goes on from the path's text. Values stay out: they may be secret. */
export interface Fault {
  path: Path;
  message: string;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

function pathText(path: Path): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${redactUrl(String(key))}`));
  return steps.join('').replace(/^\./, '');
}

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing';
  if (issue.code === 'invalid_type') return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  return issue.code === 'too_small' ? 'must not be empty' : undefined;
}

/** An object that refuses unknown keys, and offers the nearest known one for each. */
export function strictObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => `is not a known option.${suggest(key, Object.keys(shape))}`).join('\0')
        : undefined,
  });
}

export const text = z.string().min(1);

/** Digits count too, since that is what `${NAME}` gives in a job file. */
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return z
    .custom(
      (value) => !Array.isArray(value) && /^\d+$/.test(String(value)) && Number(value) >= min && Number(value) <= max,
      `must be a whole number ${range}`,
    )
    .transform(Number);
}

/** A list, or its only item. */
export const textList = z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(text));

/** Lends one of the library's own checks to a schema. */
export function checked<T>(name: string, check: Check): z.ZodType<T> {
  return z.custom<T>().superRefine((value, context) => {
    try {
      check(value, name);
    } catch (error) {
      context.addIssue(`is not valid: ${messageOf(error).trim()}`);
    }
  });
}

export function inspect<T>(schema: z.ZodType<T>, input: unknown): { value: T } | { faults: Fault[] } {
  const result = schema.safeParse(input, { error: wording });
  if (result.success) return { value: result.data };
  const faults = result.error.issues.flatMap((issue): Fault[] =>
    issue.code === 'unrecognized_keys'
      ? issue.message.split('\0').map((message, index) => ({ path: [...issue.path, issue.keys[index]], message }))
      : [issue],
  );
  return { faults };
}

export function faultText({ path, message }: Fault, whole: string): string {
  return `${path.length > 0 ? optionName(pathText(path)) : whole} ${message}${/[.?]$/.test(message) ? '' : '.'}`;
}

export function parseOptions<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = inspect(schema, input);
  if ('value' in result) return result.value;
  throw new RowcastError('INVALID_OPTION', result.faults.map((fault) => faultText(fault, 'The options')).join(' '));
}

export const signalSchema = z.instanceof(AbortSignal, { error: 'must be an AbortSignal' }).optional();
