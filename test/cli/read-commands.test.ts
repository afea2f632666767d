import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { sampleBook } from '../read/sample-book.js';
import { tempFiles } from '../support/files.js';
import { startCli } from '../support/processes.js';
import { utc } from '../support/reading.js';
import { openBook, valuesOf } from '../support/sheets.js';

const file = tempFiles();
const sample = file('sample.xlsx');
beforeAll(async () => writeFileSync(sample, await sampleBook()));

function run(args, input = '') {
  const { child, ended } = startCli(args);
  child.stdin.end(input);
  return ended;
}

test('convert reads standard input, and names the flag that settles a date', async () => {
  const path = file('out.xlsx');
  const csv = 'day;n\n01/02/2024;1,5\n';
  expect(await run(['convert', '-', path], csv)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--date-order'),
  });
  expect(await run(['convert', '-', path, '--date-order', 'dmy'], csv)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Wrote 2 rows'),
  });
  expect(valuesOf((await openBook(path)).worksheets[0])[1]).toEqual([utc('2024-02-01T00:00'), 1.5]);
});

test('convert writes one sheet to standard output, or a file for each', async () => {
  const { stdout } = await run(['convert', sample, '-', '--format', 'csv', '--no-bom', '--sheet-number', '2']);
  expect(stdout).toBe('2\r\n');
  const folder = dirname(file('any'));
  await run(['convert', sample, join(folder, '{sheet}.csv')]);
  expect(readdirSync(folder).sort()).toEqual(['Rates.csv', 'Sales.csv']);
});

test("a sheet's name cannot choose the folder", async () => {
  const folder = dirname(file('any'));
  await run(['convert', '-', join(folder, '{sheet}.csv')], '<Workbook><Worksheet Name="../up"/></Workbook>');
  expect(readdirSync(folder)).toEqual(['_._up.csv']);
});

test('inspect shows sheets, bounds, column types and the first rows', async () => {
  const { stdout } = await run(['inspect', sample, '--rows', '1']);
  expect(stdout).toContain(`
Sales: B2:F7, 4 rows below the header
  3  Item    Day         Cost      Price     Double
     (text)  (date)      (number)  (number)  (number)
  4  =cmd    2024-03-01  1         10.00     20

Rates (hidden): A1:A1`);
});

test('inspect gives the same as JSON', async () => {
  const { format, properties, sheets } = JSON.parse((await run(['inspect', sample, '--json'])).stdout);
  expect([format, properties.author, sheets[0].bounds]).toEqual([
    'xlsx',
    'Ada',
    { top: 1, left: 1, bottom: 6, right: 5 },
  ]);
  expect(sheets[0].columns[1]).toEqual({ letters: 'C', name: 'Day', type: 'date', types: { date: 3 } });
  expect(sheets[0].rows[0][4]).toMatchObject({ address: 'F4', value: 20, formula: 'E4*Rate' });
});

test('inspect fits the width of the terminal, with wide and combining characters', async () => {
  const path = file('wide.csv');
  writeFileSync(path, `name,名前,mood,note\nZoe\u0308,${'東京'.repeat(20)},👩‍👩‍👧 ok,x\nAl,李,fine,y\n`);
  const { stdout } = await startCli(['inspect', 'wide.csv'], { cwd: dirname(path), env: { COLUMNS: '24' } }).ended;
  expect(stdout.split('\n')).toEqual([
    'wide.csv: CSV, 1 sheet',
    '',
    'wide: A1:D3, 2 rows',
    '  below the header',
    '  1  name',
    '     (text)',
    '  2  Zoe\u0308',
    '  3  Al',
    '',
    '  1  名前',
    '     (text)',
    '  2  東京東京東京東京東…',
    '  3  李',
    '',
    '  1  mood    note',
    '     (text)  (text)',
    '  2  👩‍👩‍👧 ok   x',
    '  3  fine    y',
    '',
  ]);
});

test('the flags for CSV apply, and warnings name them', async () => {
  const convert = (text: string, ...flags: string[]) =>
    run(['convert', '-', '-', '--format', 'csv', '--no-bom', ...flags], text);
  const flags = ['--in-quote', '~', '--in-escape', '^', '--in-comment', '//', '--in-null', '?'];
  expect((await convert('a,b\n~x,^~~,?\n// c\n', ...flags)).stdout).toBe('a,b\r\n"x,~",\r\n');
  const { stdout, stderr } = await convert('a,b\n"x",1\ny,NA\n# c\n', '--no-in-quote');
  expect(stdout).toContain('"""x""",1');
  expect(stderr).toMatch(/set --no-in-comment.*Set --in-null/s);
});
