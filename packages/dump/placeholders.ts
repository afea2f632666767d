import type { z } from 'zod';
import { suggest } from '../core/index.js';
import { text } from './validation.js';

export type Placeholders = Readonly<Record<string, string | undefined>>;

const PLACEHOLDER = /\{(\w+)\}/g;

/** Text in which only these names may stand in braces. */
export function pattern(...names: string[]): z.ZodType<string> {
  return text.superRefine((value, context) => {
    for (const [whole, name] of value.matchAll(PLACEHOLDER)) {
      if (!names.includes(name)) context.addIssue(`has the unknown placeholder ${whole}.${suggest(name, names)}`);
    }
  });
}

/** Braces around any other name stay as they are. */
export function fillPattern(source: string, values: Placeholders): string {
  return source.replace(PLACEHOLDER, (whole, name: string) => (Object.hasOwn(values, name) && values[name]) || whole);
}
