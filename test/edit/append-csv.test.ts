import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { exportBuffer, exportRows } from '../../packages/rowcast/index.js';
import { tempFiles } from '../support/files.js';
import { startCli } from '../support/processes.js';

const file = tempFiles();
const ROWS = [{ id: 2, name: 'Zoë' }];
const encoded = (text: string, encoding: string) => iconv.encode(text, encoding, { addBOM: false });

function holding(content: string | Buffer, name = 'log.csv') {
  const path = file(name);
  writeFileSync(path, content);
  return path;
}

it.each([
  ['another order of columns', 'name,id\nAl,1\n', 'Zoë,2\n'],
  ['other case and spaces', ' Name , ID\r\n', 'Zoë,2\r\n'],
  ['semicolons and a byte-order mark', '\ufeff"id";"name"\r\n1;a,b,c\r\n', '2;Zoë\r\n'],
  ['tabs and CR', 'id\tname\r1\tAl\r', '2\tZoë\r'],
  ['no last line break', 'id|name\n1|"Al"', '\n2|Zoë\n'],
  ['one line', 'id,name', '\r\n2,Zoë\r\n'],
  ['a line break in the header', '"id\n",name\r\n', '2,Zoë\r\n'],
  ['a sep= line', 'sep=~\nid~name\n', '2~Zoë\n'],
  ['a title and a comment', 'People\n# as of today, roughly\n\nid,name\n', '2,Zoë\n'],
  ['a delimiter at the end of each line', 'id,name,\n1,Al,\n', '2,Zoë,\n'],
  ['a stray quote', 'id,name\n1,5" disk\n', '2,Zoë\n'],
  ['nothing but a byte-order mark', '\ufeff', 'id,name\r\n2,Zoë\r\n'],
])('follows a file with %s', async (_, old, added) => {
  const path = holding(old);
  expect(await exportRows(ROWS, path, { append: true })).toMatchObject({ rows: 1, warnings: [] });
  expect(readFileSync(path, 'utf8')).toBe(old + added);
});

it.each([
  ['utf-16le', '\ufeff', undefined],
  ['utf-16be', '\ufeff', 'utf-16'],
  ['utf-16le', '', undefined],
  ['windows-1252', '', 'windows-1252'],
])('keeps the encoding %s', async (own, mark, encoding) => {
  const path = holding(encoded(`${mark}id,name\n1,Åsa`, own));
  await exportRows(ROWS, path, { append: true, encoding });
  expect(readFileSync(path)).toEqual(encoded(`${mark}id,name\n1,Åsa\n2,Zoë\n`, own));
});

it('gives in several appends what one export gives', async () => {
  const value = fc.oneof(fc.integer(), fc.constant(null), fc.stringMatching(/^[a",;\n\r=é ]{0,5}$/));
  const parts = fc.array(fc.array(fc.record({ '-a': value, 'b;c': value }), { maxLength: 3 }), {
    minLength: 1,
    maxLength: 3,
  });
  const layout = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    newline: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf-8', 'utf-16le'),
  });
  const holds = fc.asyncProperty(parts, layout, async ([first, ...later], csv) => {
    const path = file('log.csv');
    const start = [{ '-a': 0, 'b;c': 0 }, ...first];
    await exportRows(start, path, { append: true, csv });
    for (const rows of later) await exportRows(rows, path, { append: true });
    expect(readFileSync(path)).toEqual(await exportBuffer([...start, ...later.flat()], { format: 'csv', csv }));
  });
  await fc.assert(holds, { seed: 1, numRuns: 25 });
});

it('adds to a gzipped file, and by place to one without a header', async () => {
  const path = holding(gzipSync('1;Al\n'), 'log.csv.gz');
  await exportRows(ROWS, path, { append: true, header: false });
  expect(String(gunzipSync(readFileSync(path)))).toBe('1;Al\n2;Zoë\n');
});

it('follows a decimal comma, and reports that, other dates and overruled options', async () => {
  const path = holding('day;sum\n31.01.2024;1,50\n');
  const rows = [{ day: new Date(0), sum: 2.5 }];
  const { warnings } = await exportRows(rows, path, { append: true, csv: { newline: '\r\n', bom: true } });
  expect(warnings.map(({ message }) => /csv\.\w+/.exec(message)?.[0]).sort()).toEqual([
    'csv.bom',
    'csv.dateFormat',
    'csv.decimal',
    'csv.newline',
  ]);
  const csv = { decimal: ',', timestampFormat: 'dd.MM.yyyy' } as const;
  expect((await exportRows(rows, path, { append: true, timeZone: 'UTC', csv })).warnings).toEqual([]);
  expect(readFileSync(path, 'utf8')).toMatch(/;1,50\n19\d\d-.*;2,5\n01\.01\.1970;2,5\n$/);
});

it.each([
  ['id,nane\n', {}, 'UNKNOWN_COLUMN', /no column "name".*"nane"/],
  ['id,name,age\n', {}, 'UNKNOWN_COLUMN', /nothing for column 3.*"age"/],
  [',id,name\n0,1,Al\n', {}, 'UNKNOWN_COLUMN', /column 1.*no header/],
  ['1,Al\n', {}, 'UNKNOWN_COLUMN', /set header to false/],
  ['1,Al,30\n', { header: false }, 'UNKNOWN_COLUMN', /3 column.*data has 2/],
  ['1;Al\n', { header: false, select: ['id'] }, 'UNKNOWN_COLUMN', /2 column.*data has 1/],
  ['id,name\n', { csv: { delimiter: ';' } }, 'INVALID_OPTION', /has the delimiter ","/],
  [encoded('id,name\n1,Åsa\n', 'latin1'), {}, 'INVALID_OPTION', /not UTF-8/],
  ['id,name\n1,Åsa\n', { encoding: 'latin1' }, 'INVALID_OPTION', /is in utf-8/],
  ['id,name\n', { encoding: 'utf-16le' }, 'INVALID_OPTION', /is in utf-8/],
  [`id,name\n${'1,"a""b"\n'.repeat(20_000)}1,"Al""\n`, {}, 'DAMAGED_FILE', /never closes/],
  ['id,name\n\x1a', {}, 'DAMAGED_FILE', /Ctrl-Z/],
  [gzipSync('id,name\n'), {}, 'UNSUPPORTED', /gzipped/],
  [await exportBuffer(ROWS), {}, 'UNSUPPORTED', /is XLSX/],
  ['id,name\n', { intoTable: 'People' }, 'INVALID_OPTION', /intoTable is for XLSX/],
  ['id,name\n', { ifSheetExists: 'replace' }, 'INVALID_OPTION', /ifSheetExists is for XLSX/],
  ['id,name\n', { template: 'other.csv' }, 'UNSUPPORTED', /template is for XLSX/],
])('refuses case %#, and leaves the file as it was', async (old, options, code, message) => {
  const path = holding(old);
  await expect(exportRows(ROWS, path, { append: true, ...options })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
  expect(readFileSync(path).equals(Buffer.from(old))).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(['log.csv']);
});

it('leaves the file as it was when the data fails midway', async () => {
  const path = holding('id\n1\n');
  async function* rows() {
    for (let id = 0; id < 50_000; id++) yield { id };
    throw new Error('gone');
  }
  await expect(exportRows(rows(), path, { append: true, lookahead: 1 })).rejects.toThrow('gone');
  expect(readFileSync(path, 'utf8')).toBe('id\n1\n');
});

it('lets appends take turns, within a process and between those of the command line', async () => {
  const [path, database] = [file('log.csv'), file('empty.db')];
  new Database(database).exec('create table t (id)').close();
  const slowly =
    'with recursive n(i) as (select 1 union all select i + 1 from n where i < 500000) select max(i) * 0 + ? as id from n';
  const runs = ['1', '2', '3'].map(
    (id) => startCli(['export', database, '--sql', slowly, '--param', id, '--append', '-o', path]).ended,
  );
  await Promise.all([4, 5, 6].map((id) => exportRows([{ id }], path, { append: true })));
  expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(readFileSync(path, 'utf8').trim().split('\r\n').sort().join()).toBe('1,2,3,4,5,6,id');
  expect(readdirSync(dirname(path))).toEqual(['log.csv']);
});
