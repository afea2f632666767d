import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import ExcelJS from 'exceljs';
import officeCrypto from 'officecrypto-tool';
import { beforeAll, describe, expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { startCli } from '../support/processes.js';

const path = tempFiles();
const db = testDatabase('sqlite');
beforeAll(async () => {
  await db.knex.raw('create table things (id integer)');
  await db.knex('things').insert({ id: 7 });
});

/** Exports, and gives each sheet's name and first row of data. */
async function sheetsOf(...flags: string[]) {
  const file = path('out.xlsx');
  const { code, stderr } = await startCli(['export', db.url, ...flags, '-o', file, '-o', file]).ended;
  expect(code, stderr).toBe(0);
  const book = await new ExcelJS.Workbook().xlsx.readFile(file);
  return book.worksheets.map((sheet) => [sheet.name, ...sheet.getRow(2).values.slice(1)]);
}

describe('several queries', () => {
  it('give a sheet each in the order given, with the --param and --sheet that follow', async () => {
    const file = path('query.sql');
    writeFileSync(file, 'select ?, ? + 0');
    const flags = ['--param', '1', '--sql', 'select ?', '--table', 'things', '--file', file, '--param', '2'];
    expect(await sheetsOf(...flags, '--sheet', 'Last')).toEqual([
      ['Sheet1', 1],
      ['things', 7],
      ['Last', 1, 2],
    ]);
  });

  it('take as many names in order, wherever they stand', async () => {
    expect(await sheetsOf('--sheet', 'A', '--sql', 'select 1', '--sheet', 'B', '--table', 'things')).toEqual([
      ['A', 1],
      ['B', 7],
    ]);
  });
});

describe('a usage error', () => {
  it.each([
    ['export x.db --table a -o a.csv -o b.csv', /--output is given twice/],
    ['export x.db --table a -o a.csv --bom --no-bom', /--bom and --no-bom contradict/],
    ['export x.db --table a -o a.xlsx --total a=sum --total a=max', /--total is given twice for "a"/],
    ['export x.db --table a -o a.xlsx --sheet A --sheet B', /which query a --sheet names/],
    ['export x.db --sql a --table a --param 1 -o a.xlsx', /--param does not apply to --table/],
    ['export x.db --table a -o a.xlsx --password-env hunter2', /empty or not set/],
    ['dump x.db --out a --out b', /--out is given twice/],
  ])('comes for %s', async (line, message) => {
    const cwd = dirname(path('x'));
    const { code, stderr } = await startCli(line.split(' '), { cwd }).ended;
    expect([code, readdirSync(cwd)]).toEqual([2, []]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toContain('hunter2');
  });
});

it('encrypts with the password of --password-env', async () => {
  const file = path('out.xlsx');
  const args = ['export', db.url, '--table', 'things', '-o', file, '--password-env', 'SECRET'];
  expect((await startCli(args, { env: { SECRET: 'hunter2' } }).ended).code).toBe(0);
  const plain = await officeCrypto.decrypt(readFileSync(file), { password: 'hunter2' });
  expect(officeCrypto.isEncrypted(readFileSync(file))).toBe(true);
  expect((await new ExcelJS.Workbook().xlsx.load(plain)).worksheets[0].getCell('A2').value).toBe(7);
});

it('reports the flags that have no effect', async () => {
  const file = path('in.xlsx');
  await exportRows([{ a: 1 }], file);
  const convert = await startCli(['convert', file, path('out.xls'), '--date-order', 'dmy', '--compression', '1']).ended;
  expect(convert.stderr).toMatch(/--date-order has no effect.*\n.*--compression has no effect/);
  expect((await startCli(['inspect', file, '--text']).ended).stderr).toMatch(/--text has no effect/);
  const dump = await startCli(['dump', db.url, '-o', path('dumps'), '--s3-region', 'x', '--concurrency', '2']).ended;
  expect(dump.stderr).toMatch(/--s3-region has no effect.*\n(.*\n)*.*--concurrency has no effect/);
});
