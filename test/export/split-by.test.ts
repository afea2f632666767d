import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { exportQuery, exportSheets } from '../../packages/rowcast/index.js';
import { series, testDatabases } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { hasPython, python } from '../support/outside-tools.js';
import { startScript } from '../support/processes.js';
import { openBook, valuesOf } from '../support/sheets.js';
import { exporter, utc } from './support.js';

const file = tempFiles();
const run = exporter();
const sales = [
  { region: 'N', paid: 1 },
  { region: 'S', paid: 2.25 },
  { region: 'N', paid: 3 },
];
const sheetsOf = (book) => book.worksheets.map((sheet) => [sheet.name, ...valuesOf(sheet).slice(1)]);
const namesOf = async (data, options) => (await run(data, options)).book.worksheets.map(({ name }) => name);

describe.each(testDatabases())('splitBy on $dialect', (db) => {
  it('refuses an unknown column even without rows', async () => {
    const query = db.knex.raw(`select n from ${series(db.dialect, 5)} where n < 0`);
    await expect(run(query, { splitBy: 'm' })).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
  });

  it('gives each value of unsorted rows a sheet with its own total', async () => {
    const query = db.knex.raw(`select n % 2 as odd, n from ${series(db.dialect, 5)} order by n`);
    const { book, report } = await run(query, { splitBy: 'odd', sheet: 'Odd', columns: { n: { total: 'sum' } } });
    const cells = sheetsOf(book).map(([name, ...rows]) => [name, ...rows.map(([, n]) => n.result ?? n)]);
    expect([cells, report.rows]).toEqual([
      [
        ['Odd 1', 1, 3, 5, 9],
        ['Odd 0', 2, 4, 6],
      ],
      5,
    ]);
  });
});

describe('splitBy', () => {
  it('cleans the names, and keeps apart the values that then look alike', async () => {
    const keys = ['a/b', 'A_B', null, '', 'pad  ', 'x'.repeat(40), true, utc('2024-03-01T00:00')];
    expect(
      await namesOf(
        keys.map((key) => ({ key })),
        { splitBy: 'key' },
      ),
    ).toEqual(['a_b', 'A_B (2)', '(blank)', 'pad', 'x'.repeat(31), 'true', '2024-03-01']);
  });

  it('gives a column the same format on each sheet', async () => {
    const data = sales.map((sale) => ({ ...sale, at: utc(`2024-03-01T0${sale.region === 'S' ? 8 : 0}:00`) }));
    const { book } = await run(data, { splitBy: 'region' });
    const formats = book.worksheets.map((sheet) => [sheet.getCell('B2').numFmt, sheet.getCell('C2').numFmt]);
    expect(formats).toEqual(Array(2).fill(['0.00', 'yyyy-mm-dd hh:mm:ss']));
  });

  it('takes a key that is left out, nested or late', async () => {
    expect(sheetsOf((await run(sales, { splitBy: 'region', omit: ['region'] })).book)).toEqual([
      ['N', [1], [3]],
      ['S', [2.25]],
    ]);
    expect(await namesOf([{ id: 1, shop: { city: 'Oslo' } }], { splitBy: 'shop.city', select: ['id'] })).toEqual([
      'Oslo',
    ]);
    expect(await namesOf([...Array(2500).fill({ id: 1 }), { id: 2, key: 'late' }], { splitBy: 'key' })).toEqual([
      '(blank)',
      'late',
    ]);
    await expect(run(sales, { splitBy: 'regoin' })).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
  });

  it('shows no masked value in a name', async () => {
    const converters = [{ type: String, convert: () => 'masked' }];
    for (const options of [
      { omit: ['region'], columns: { region: { map: () => 'masked' } } },
      { converters },
      { converters, select: ['paid'] },
    ]) {
      expect(await namesOf(sales, { splitBy: 'region', ...options })).toEqual(['masked']);
    }
  });

  it('keeps links and row styles with their rows', async () => {
    const columns = { region: { link: 'https://example.com/{paid}' } };
    const { sheet } = await run(sales, {
      splitBy: 'region',
      columns,
      rowStyle: (_, index) => index === 2 && { font: { bold: true } },
    });
    expect([sheet.getCell('A3').hyperlink, sheet.getCell('B2').font?.bold, sheet.getCell('B3').font.bold]).toEqual([
      'https://example.com/3',
      undefined,
      true,
    ]);
  });

  it('keeps tables together that share a sheet', async () => {
    const path = file('both.xlsx');
    const tables = [{ data: sales }, { data: [{ region: 'S', goal: 9 }], startAt: 'D1' }];
    await exportSheets(tables, path, { sheet: 'Sales', splitBy: 'region' });
    expect(sheetsOf(await openBook(path))).toEqual([
      ['Sales N', ['N', 1], ['N', 3]],
      ['Sales S', ['S', 2.25, null, 'S', 9]],
    ]);
  });

  it('gives one sheet for no rows', async () => {
    expect(await namesOf([], { splitBy: 'region', sheet: 'Sales' })).toEqual(['Sales']);
  });

  it.runIf(hasPython())('gives each value a file in a .zip', async () => {
    const path = file('out.zip');
    await exportQuery(sales, path, { splitBy: 'region', omit: ['region'] });
    const script =
      "import sys, json, zipfile; z = zipfile.ZipFile(sys.argv[1]); print(json.dumps({n: z.read(n).decode('utf-8-sig').split() for n in z.namelist()}))";
    expect(await python(script, path)).toEqual({ 'N.csv': ['paid', '1', '3'], 'S.csv': ['paid', '2.25'] });
  });

  it('takes 1,000 values, and refuses more', async () => {
    const rows = (count: number) => Array.from({ length: count }, (_, key) => ({ key }));
    const path = file('many.xml');
    await exportQuery(rows(1000), path, { splitBy: 'key' });
    expect(readFileSync(path, 'utf8').match(/<Worksheet /g)).toHaveLength(1000);
    await expect(exportQuery(rows(1001), path, { splitBy: 'key' })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  it('keeps the rows out of memory', async () => {
    const script = `
      import { exportQuery } from 'rowcast';
      import { setFlagsFromString } from 'node:v8';
      import { runInNewContext } from 'node:vm';
      setFlagsFromString('--expose-gc');
      const gc = runInNewContext('gc');
      let held;
      function* rows() {
        for (let n = 0; n < 50_000; n++) yield { key: n % 50, text: String(n).padEnd(2000, 'x') };
        gc();
        gc();
        held = process.memoryUsage();
        throw new Error('All rows are in.');
      }
      await exportQuery(rows(), process.argv[1], { splitBy: 'key' }).catch(() => {});
      console.log(held.heapUsed + held.arrayBuffers);`;
    const { stdout, stderr } = await startScript(script, file('big.xlsx')).ended;
    expect(Number.parseInt(stdout, 10), stderr).toBeLessThan(60e6);
  });
});
