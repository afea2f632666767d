import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import ExcelJS from 'exceljs';
import { beforeAll, describe, expect, it } from 'vitest';
import { series, testDatabase, testDatabases } from '../support/databases.js';
import { expectWhole } from '../support/downloads.js';
import { keepSample, tempFiles } from '../support/files.js';
import { CLI, start, startCli } from '../support/processes.js';

const path = tempFiles();
const run = (...args: string[]) => startCli(['export', ...args]).ended;
const PLAIN = ['-o', '-', '--format', 'csv', '--dialect', 'plain', '--newline', 'lf'];
const firstSheet = async (file: string) => (await new ExcelJS.Workbook().xlsx.readFile(file)).worksheets[0];

async function seed(db) {
  await db.knex.raw('create table ?? (id integer, price decimal(8, 2), note varchar(20))', ['Order lines']);
  await db.knex('Order lines').insert([
    { id: 1, price: '12.50', note: '007' },
    { id: 2, price: '1.25', note: null },
  ]);
}

describe.each(testDatabases())('rowcast export on $dialect', (db) => {
  beforeAll(() => seed(db));

  it('writes a table, named with its schema, and ends with one line', async () => {
    const file = path('a.xlsx');
    const schema = { postgres: 'public', mysql: db.name, sqlite: 'main' }[db.dialect];
    const { code, stdout, stderr } = await run(db.url, '--table', `${schema}."Order lines"`, '-o', file);
    expect([code, stdout], stderr).toEqual([0, '']);
    expect(stderr).toMatch(/^Wrote 2 rows to .*a\.xlsx \([\d.]+ kB, [\d.]+ s\)\.\n$/);
    const sheet = await firstSheet(file);
    expect([sheet.name, ...sheet.getRow(2).values.slice(1)]).toEqual(['Order lines', 1, 12.5, '007']);
  });

  it('binds parameters, takes DATABASE_URL, and keeps stdout for the file', async () => {
    const [first, second] = db.dialect === 'postgres' ? ['$1', '$2'] : ['?', '?'];
    const sql = `select id, note from ${db.knex.ref('Order lines')} where id + 1 > ${first} or note = ${second} order by id`;
    const args = ['export', '--sql', sql, '--param', '2', '--param', '007', '--json', ...PLAIN];
    const { stdout, stderr } = await startCli(args, { env: { DATABASE_URL: db.url.replace('mysql:', 'mariadb:') } })
      .ended;
    expect(stdout).toBe('id,note\n1,007\n2,\n');
    expect(JSON.parse(stderr)).toMatchObject({ rows: 2, bytes: stdout.length });
  });

  it('exits 1 for a failed query, with its message, no stack and the old file', async () => {
    const file = path('a.xlsx');
    writeFileSync(file, 'old');
    const { code, stderr } = await run(db.url, '--table', 'absent', '-o', file);
    expect([code, readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual([1, 'old', ['a.xlsx']]);
    expect(stderr).toMatch(/^error: .*absent.* \[QUERY_FAILED\]\n$/);
  });
});

describe('rowcast export', () => {
  const db = testDatabase('sqlite');
  beforeAll(() => seed(db));
  const TABLE = [db.url, '--table', 'Order lines'];

  it('reads the query from a file with a byte-order mark, or from stdin', async () => {
    const [query, file] = [path('query.sql'), path('a.csv.gz')];
    writeFileSync(query, `\ufeff-- All of them\r\nselect n from ${series('sqlite', 1200)};\r\n`);
    expect((await run(db.url, '--file', query, '-o', file)).stderr).toMatch(/^Wrote 1,200 rows/);
    await expectWhole('csv.gz', readFileSync(file), 1200);
    const piped = startCli(['export', db.url, '--file', '-', '--quiet', '-o', '-']);
    piped.child.stdin.end('select 1 as n');
    const { bytes, stderr } = await piped.ended;
    await expectWhole('xlsx', bytes, 1);
    expect(stderr).toBe('');
  });

  it('adds to a workbook that exists', async () => {
    const [template, file] = [path('template.xlsx'), path('a.xlsx')];
    await run(...TABLE, '-o', template);
    await run(
      db.url,
      '--sql',
      "select 9 as id, 1 as price, 'x' as note",
      '--template',
      template,
      '--into-table',
      'Order_lines',
      '-o',
      file,
    );
    await run(...TABLE, '--append', '--if-sheet-exists', 'new', '-o', file);
    const { worksheets } = await new ExcelJS.Workbook().xlsx.readFile(file);
    expect(worksheets.map((sheet) => [sheet.name, sheet.getCell('A2').value])).toEqual([
      ['Order lines', 9],
      ['Order lines (2)', 1],
    ]);
  });

  it('passes its flags on to the sheet', async () => {
    const file = path('a.xlsx');
    const { stdout } = await run(
      ...[
        ...TABLE,
        '-o',
        file,
        '--json',
        '--sheet',
        'S',
        '--title',
        'T',
        '--select',
        'note, price',
        '--null-text',
        '-',
      ],
      ...['--rename', 'note=Note', '--number-format', 'price=[>=10]0.0;0.00', '--total', 'price=sum', '--no-freeze'],
      ...['--computed', 'Twice=[@price]*2', '--number-format', 'Twice=0.000', '--table-style', 'Light 1'],
    );
    expect(JSON.parse(stdout)).toMatchObject({ rows: 2, sheets: [{ name: 'S' }], warnings: [] });
    const sheet = await firstSheet(keepSample(file));
    expect(sheet.getColumn(1).values.slice(1, 5)).toEqual(['T', 'Note', '007', '-']);
    expect([sheet.getCell('B3').numFmt, sheet.getCell('C3').numFmt]).toEqual(['[>=10]0.0;0.00', '0.000']);
    expect([sheet.getCell('B5').result, sheet.getTables()[0].table.style.theme]).toEqual([13.75, 'TableStyleLight1']);
    expect(sheet.views?.[0]?.state).not.toBe('frozen');
  });

  it('passes its flags on to CSV', async () => {
    const flags = ['--format', 'csv', '--delimiter', ';', '--decimal', ',', '--no-bom', '--no-header'];
    const { bytes } = await run(db.url, '--sql', "select 1.5, 'é'", '-o', '-', '--encoding', 'latin1', ...flags);
    expect(bytes.toString('latin1')).toBe('1,5;é\r\n');
  });

  it.runIf(process.platform !== 'win32')('appends to a file that the shell has opened for it', async () => {
    const file = path('a.csv');
    const command = [process.execPath, CLI, 'export', db.url, '--sql', 'select 1 as a', ...PLAIN];
    await start('sh', ['-c', '{ echo before; "$@"; echo after; } > "$0"', file, ...command]).ended;
    expect(readFileSync(file, 'utf8')).toBe('before\na\n1\nafter\n');
  });

  it('prints warnings after the summary, without control characters', async () => {
    const { code, stderr } = await run(db.url, '--sql', 'select 9007199254740993 as "a\x1b[2J"', '-o', path('a.xlsx'));
    expect(code).toBe(0);
    expect(stderr).toMatch(/^Wrote 1 row to .*\n(warning: .*\n)*warning: .*column a.*\[LONG_NUMBERS_AS_TEXT\]\n/);
    expect(stderr).not.toContain('\x1b');
  });

  it.each([
    ['no output', [...TABLE], /required option '-o/],
    ['no query', [db.url, '-o', 'a.csv'], /--table, --sql or --file/],
    ['no database', ['--table', 'a', '-o', 'a.csv'], /DATABASE_URL/],
    ['a mistyped flag', [...TABLE, '-o', 'a.csv', '--titel', 'x'], /Did you mean --title/],
    ['a bad number', [...TABLE, '-o', 'a.csv', '--max-rows', '1e3'], /whole number/],
    ['an unknown extension', [...TABLE, '-o', 'a.pdf'], /not a format.*set --format/],
    ['a bad sheet name', [...TABLE, '-o', 'a.xlsx', '--sheet', 'a/b'], /cannot name a sheet/],
  ])('exits 2 for %s', async (_, args, message) => {
    const cwd = dirname(path('x'));
    const { code, stderr } = await startCli(['export', ...args], { cwd }).ended;
    expect([code, readdirSync(cwd)]).toEqual([2, []]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('creates no database for a mistyped path', async () => {
    const missing = path('shopp.db');
    const { code, stderr } = await run(missing, '--table', 'a', '-o', path('a.csv'));
    expect([code, existsSync(missing)]).toEqual([1, false]);
    expect(stderr).toContain('no such file');
  });

  it('shows its version and its help, without the password of DATABASE_URL', async () => {
    expect(await startCli(['--version']).ended).toMatchObject({ code: 0, stdout: expect.stringMatching(/^\d+\.\d+/) });
    const help = await startCli(['export', '--help'], { env: { DATABASE_URL: 'postgres://a:secret@127.0.0.1/b' } })
      .ended;
    expect(help).toMatchObject({ code: 0, stdout: expect.stringContaining('--table <name>') });
    expect(help.stdout).not.toContain('secret');
  });
});
