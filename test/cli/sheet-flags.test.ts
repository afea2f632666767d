import { beforeAll, expect, it } from 'vitest';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { hasPython, python } from '../support/outside-tools.js';
import { startCli } from '../support/processes.js';
import { openBook, valuesOf } from '../support/sheets.js';

const file = tempFiles();
const db = testDatabase('sqlite');

beforeAll(async () => {
  await db.knex.raw('create table sales (region text, total_paid integer, page text, secret text)');
  await db.knex('sales').insert(
    ['N', 'S'].map((region) => ({
      region,
      total_paid: 1500,
      page: 'https://example.com/',
      secret: 'some words '.repeat(20),
    })),
  );
});

async function run(...flags: string[]) {
  const path = file('out.xlsx');
  const { code, stderr } = await startCli(['export', db.url, '--table', 'sales', '-o', path, ...flags]).ended;
  expect(code, stderr).toBe(0);
  const { worksheets } = await openBook(path);
  return { path, stderr, worksheets, sheet: worksheets[0] };
}

it('gives a report with a sheet for each value', async () => {
  const { worksheets, sheet } = await run('--theme', 'report', '--omit', 'secret,page', '--split-by', 'region');
  expect(worksheets.map(({ name }) => name)).toEqual(['N', 'S']);
  expect([valuesOf(sheet), sheet.getCell('B2').numFmt]).toEqual([
    [
      ['Region', 'Total paid'],
      ['N', 1500],
    ],
    '#,##0',
  ]);
});

it('gives columns links, groups, notes and drop-downs', async () => {
  const { sheet } = await run(
    ...['--headers', 'humanized', '--link', 'page=true', '--link', 'region=https://example.com/?r={region}'],
    ...['--group', 'region=Sale', '--group', 'total_paid=Sale', '--note', 'page=a=b', '--choices', 'region=N,S'],
  );
  expect([sheet.model.merges, sheet.getCell('B2').value]).toEqual([['A1:B1'], 'Total paid']);
  expect([sheet.getCell('A3').hyperlink, sheet.getCell('C3').hyperlink]).toEqual([
    'https://example.com/?r=N',
    'https://example.com/',
  ]);
  expect(JSON.stringify(sheet.getCell('C2').note)).toContain('a=b');
  expect(sheet.getCell('A4').dataValidation.formulae).toEqual(['"N,S"']);
});

it('wraps long text by default, all with --wrap and none with --no-wrap', async () => {
  const runs = await Promise.all([run(), run('--wrap'), run('--no-wrap')]);
  const wrapped = runs.map(({ sheet }) => ['A2', 'D2'].filter((cell) => sheet.getCell(cell).alignment?.wrapText));
  expect(wrapped).toEqual([['D2'], ['A2', 'D2'], []]);
});

it.runIf(hasPython())('draws a chart, and says that SQLite has no comments', async () => {
  const { path, stderr } = await run('--chart', 'column=total_paid', '--column-comments');
  const script =
    'import sys, json, openpyxl; print(json.dumps([c.series[0].val.numRef.f for c in openpyxl.load_workbook(sys.argv[1]).active._charts]))';
  expect(await python(script, path)).toEqual(['sales!$B$2:$B$3']);
  expect(stderr).toContain('--column-comments has no effect');
});
