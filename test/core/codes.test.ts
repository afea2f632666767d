import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const codesIn = (path, pattern) => Array.from(readFileSync(path, 'utf8').matchAll(pattern), (match) => match[1]);

it('has every error and warning code in the manual, and no others', () => {
  const source = [
    ...codesIn('packages/core/errors.ts', /\| '([A-Z_]+)'/g),
    ...codesIn('packages/core/warnings.ts', /^ {2}([A-Z_]+):/gm),
  ];
  expect(source).toContain('TIMEOUT');
  expect(new Set(codesIn('docs/reference/errors.md', /`([A-Z_]{4,})`/g))).toEqual(new Set(source));
});
