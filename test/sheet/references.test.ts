import { expect, it } from 'vitest';
import {
  checkRangeName,
  checkSheetName,
  cleanSheetName,
  cleanTableName,
  columnIndex,
  columnLetters,
  formatRange,
  parseRange,
  quoteSheetName,
} from '../../packages/sheet/index.js';

it('turns every column into letters and back', () => {
  const columns = Array.from({ length: 16_384 }, (_, column) => column);
  expect(columns.map((column) => columnIndex(columnLetters(column)))).toEqual(columns);
  expect([0, 25, 26, 701, 702, 16_383].map(columnLetters)).toEqual(['A', 'Z', 'AA', 'ZZ', 'AAA', 'XFD']);
});

it.each([
  ['c3:$a$1', 'A1:C3'],
  ['B2', 'B2'],
  ['B:D', 'B1:D1048576'],
  ['$2:$5', 'A2:XFD5'],
])('reads the range %s', (text, range) => {
  expect(formatRange(parseRange(text))).toBe(range);
});

it.each(['', 'A0', 'XFE1', 'A1048577', 'A1:B2:C3', 'A1:B', '1A'])('refuses the range %j', (text) => {
  expect(() => parseRange(text)).toThrow(expect.objectContaining({ code: 'INVALID_ADDRESS' }));
});

it('quotes the sheet names that need it', () => {
  expect(['Data', 'My data', "Bob's", 'A1', 'R1C1', '2024'].map(quoteSheetName)).toEqual([
    'Data',
    "'My data'",
    "'Bob''s'",
    "'A1'",
    "'R1C1'",
    "'2024'",
  ]);
});

it.each([
  '',
  "'",
  'History',
  'a[b]',
  `${'x'.repeat(30)}🚀`,
  `${'x'.repeat(30)}'y`,
  'tab\there',
  'c',
  'AB12',
  '1st',
  'true',
])('makes legal names of %j', (name) => {
  const sheet = cleanSheetName(name);
  expect(() => checkSheetName(sheet)).not.toThrow();
  expect(() => checkRangeName(cleanTableName(sheet), 'table')).not.toThrow();
});
