import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ExcelJS from 'exceljs';
import { beforeAll, describe, expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { runCli } from '../support/cli-in-process.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';

const path = tempFiles();
const db = testDatabase('sqlite');
beforeAll(async () => {
  await db.knex.raw('create table t (id integer, price real, secret text, day text)');
  await db.knex.raw("insert into t values (1, 2.5, 'x', '2024-03-01')");
});

function written(text: string, name = 'look.yaml') {
  const file = path(name);
  writeFileSync(file, text);
  return file;
}

const run = (output: string, ...flags: string[]) => runCli('export', db.url, '--table', 't', '-o', output, ...flags);

async function bookOf(...flags: string[]) {
  const file = path('out.xlsx');
  expect(await run(file, '-q', ...flags)).toEqual({ stdout: '', stderr: '' });
  return new ExcelJS.Workbook().xlsx.readFile(file);
}

it('--type writes a column as that type', async () => {
  const [sheet] = (await bookOf('--type', 'id=text', '--type', 'day=date')).worksheets;
  expect(sheet.getRow(2).values).toEqual([undefined, '1', 2.5, 'x', new Date('2024-03-01')]);
});

describe('--options', () => {
  it('gives options that have no flag, from JSON too', async () => {
    const options = { zoom: 150, properties: { created: '2020-01-02T00:00:00Z' }, columns: { id: { width: 30 } } };
    const book = await bookOf('--options', written(`\ufeff${JSON.stringify(options, undefined, '\t')}`, 'look.json'));
    expect(book.created).toEqual(new Date('2020-01-02'));
    expect(book.worksheets[0].views[0].zoomScale).toBe(150);
    expect(book.worksheets[0].getColumn(1).width).toBeCloseTo(30.7, 0);
  });

  it('goes under the flags, setting by setting, and what it omits stays out', async () => {
    const file = written(`
      sheet: Mine
      omit: [secret]
      columns: { price: { header: Cost, numberFormat: '0.000' } }
      computed: [{ header: Twice, formula: '[@id]*2' }]`);
    const flags = ['--sheet', 'Yours', '--rename', 'price=Net', '--omit', 'day', '--number-format', 'Twice=0.0'];
    const [sheet] = (await bookOf('--options', file, ...flags)).worksheets;
    expect([sheet.name, sheet.getRow(1).values]).toEqual(['Yours', [undefined, 'id', 'Net', 'Twice']]);
    expect([sheet.getCell('B2').numFmt, sheet.getCell('C2').numFmt]).toEqual(['0.000', '0.0']);
  });

  it('goes under the flags for CSV', async () => {
    const file = written('select: [id, price]\ncsv: { delimiter: "|", decimal: ",", encoding: utf-16le, bom: false }');
    const output = path('out.csv');
    await run(output, '--options', file, '--delimiter', ';', '--encoding', 'utf-8');
    expect(readFileSync(output, 'utf8')).toBe('id;price\r\n1;2,5\r\n');
  });

  it('has its paths start at its own folder', async () => {
    const file = written('template: base.xlsx');
    await exportRows([{ a: 1 }], join(dirname(file), 'base.xlsx'), { sheet: 'Cover' });
    expect((await bookOf('--options', file)).worksheets.map(({ name }) => name)).toEqual(['Cover', 't']);
  });

  it.each([
    ['title: a\nmaxRow: 1', ':2:1: Unknown option "maxRow". Did you mean "maxRows"?'],
    ['maxRows: many', ':1:1: maxRows must be a whole number'],
    ['columns:\n  id: { total: summ }', ':1:1: columns.id.total cannot be "summ"'],
    ['timeZone: Mars', ':1:1: timeZone: "Mars" is not a time zone'],
    ['timeout: soon', ':1:1: timeout must be a duration'],
    ['- a', ':1:1: The file must hold options by name'],
    ['a: 1\na: 2', ':2:1: Map keys must be unique'],
  ])('names the file and the key for %j', async (text, message) => {
    const [file, output] = [written(text), path('out.xlsx')];
    expect((await run(output, '--options', file)).error).toContain(file + message);
    expect(existsSync(output)).toBe(false);
  });

  it('is named by a later message about its option, unless a flag overrides it', async () => {
    const file = written('maxRows: 0');
    expect((await run(path('a.csv'), '--options', file)).error).toContain(`raise maxRows in ${file}.`);
    expect((await run(path('a.csv'), '--options', file, '--max-rows', '0')).error).toContain('raise --max-rows.');
  });

  it('is named by a message about the option of a column', async () => {
    const file = written("columns: { id: { numberFormat: '0.0' } }");
    expect((await run(path('a.csv'), '--options', file)).stderr).toContain(`ignores numberFormat in ${file}.`);
  });

  it("shapes a dump's files", async () => {
    const file = written('format: xlsx\nselect: [id, price]\ncsv: { delimiter: "|", dialect: excel }');
    const flags = ['--options', file, '--format', 'csv', '--dialect', 'plain'];
    const { stdout } = await runCli('dump', db.url, '-o', path('dumps'), ...flags);
    expect(readFileSync(join(stdout, 't.csv'), 'utf8')).toMatch(/^id\|price\r?\n1\|2.5/);
  });
});

describe.each(['-o', '--out', '--output'])('%s', (flag) => {
  it.each([
    ['export', () => [db.url, '-c', 'select 1'], 'out.csv'],
    ['convert', () => [written('a\n1\n', 'in.csv')], 'out.xlsx'],
    ['dump', () => [db.url], 'dumps'],
  ])('names the output of %s', async (command, input, name) => {
    const output = path(name);
    expect((await runCli(command, ...input(), flag, output)).error).toBeUndefined();
    expect(existsSync(output)).toBe(true);
    expect((await runCli(command, ...input())).error).toMatch(/--output .* not specified|file to write is missing/);
    expect((await runCli(command, ...input(), flag, output, '--out', path('other'))).error).toContain(
      'only one of them',
    );
  });
});
