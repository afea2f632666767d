import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { tempFiles } from '../../../support/files.js';
import { BOOK, SHEETS } from '../../shared/legacy/sample-book.js';
import { writeBook } from '../../shared/legacy/write-book.js';

const file = tempFiles();
const schema = fileURLToPath(new URL('../../../../../shared/data/excel2003-xsd/offline.xsd', import.meta.url));
const extremes = {
  columns: Array(16_384).fill({ pixels: 30 }),
  settings: { zoom: 400, protection: true, print: { scale: 10 } },
};

it.each([
  ['every feature', SHEETS, { book: BOOK }],
  ['an indented stream', SHEETS, { book: { lateStyles: false }, indent: true }],
  ['Shift JIS', SHEETS, { book: BOOK, encoding: 'sjis' }],
  ['UTF-16', SHEETS, { book: BOOK, encoding: 'utf-16' }],
  ['settings at their limits', [extremes], {}],
  ['no sheets', [], {}],
])('is valid against the schema with %s', async (_, sheets, options) => {
  const path = file('book.xml');
  await writeBook(path, sheets, options);
  const { status, stderr } = spawnSync('xmllint', ['--nonet', '--noout', '--schema', schema, path], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});
