import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ROOT } from '../support/processes.js';
import { describeSurface } from './describe-surface.mjs';

const releases = readdirSync(new URL('.', import.meta.url)).filter((name) => name.endsWith('.txt'));

it.each(releases)('keeps every export, method, option, flag and code of %s', (name) => {
  const released = readFileSync(new URL(name, import.meta.url), 'utf8')
    .trim()
    .split(/\r?\n/);
  expect(released).toEqual(expect.arrayContaining(['rowcast ErrorCode = TIMEOUT', 'command export --table']));
  const present = new Set(describeSurface(ROOT, new Set(released)));
  expect(released.filter((line) => !present.has(line))).toEqual([]);
});
