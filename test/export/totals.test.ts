import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exportQuery } from '../../packages/rowcast/index.js';
import { testDatabases } from '../support/databases.js';
import { keepSample, tempFiles } from '../support/files.js';
import { hasPython, python } from '../support/outside-tools.js';
import { openBook, typedSource } from '../support/sheets.js';
import { exporter } from './support.js';

const file = tempFiles();
const run = exporter();
const column = (...values) => values.map((v) => ({ k: 'k', v }));
const lastCell = (sheet, index = 2) => sheet.getCell(sheet.rowCount, index);

/** What each sheet stores in the second cell of its last row. */
const STORED = {
  xlsx: async (path) => (await openBook(path)).worksheets.map((sheet) => lastCell(sheet).result ?? null),
  xml: async (path) =>
    readFileSync(keepSample(path), 'utf8')
      .split('<Worksheet ')
      .slice(1)
      .map((sheet) => {
        const found = /SUBTOTAL[^>]*><Data[^>]*>([^<]*)/.exec(sheet);
        return found && Number(found[1]);
      }),
  xls: (path) =>
    python(
      'import sys, json, xlrd; print(json.dumps([s.cell_value(s.nrows - 1, 1) or None for s in xlrd.open_workbook(sys.argv[1]).sheets()]))',
      path,
    ),
};
const formats = Object.keys(STORED).filter((format) => format !== 'xls' || hasPython());

describe.each(
  formats.flatMap((format) => [
    [format, undefined],
    [format, 1],
  ]),
)('a total in %s with lookahead %s', (format, lookahead) => {
  async function total(data, own = {}, options = {}) {
    const path = file(`out.${format}`);
    const { warnings } = await exportQuery(data, path, {
      lookahead,
      columns: { v: { total: 'sum', ...own } },
      ...options,
    });
    return { stored: await STORED[format](path), codes: warnings.map(({ code }) => code), warnings };
  }

  it('says how many cells it passes over, with the remedy, and fails under strict', async () => {
    const data = column(1, '2.50', null, '3');
    const warnings = [{ code: 'TOTAL_INCOMPLETE', count: 2, message: expect.stringContaining("type 'number'") }];
    expect(await total(data)).toMatchObject({ stored: [1], warnings });
    await expect(total(data, {}, { strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS' });
    expect(await total(data, { type: 'number' })).toMatchObject({ stored: [6.5], codes: [] });
  });

  it('is left out, and not 0, over decimals that arrived as strings', async () => {
    expect(await total(column('1.10', '2.20'))).toMatchObject({ stored: [null], codes: ['TOTAL_INCOMPLETE'] });
  });

  it("is left out where the column's own values had to become text", async () => {
    for (const [type, value] of [
      ['float', 'NaN'],
      ['integer', '12345678901234567'],
    ]) {
      const { stored, codes } = await total(typedSource({ k: ['text', 'a', 'b'], v: [type, '1', value] }));
      expect([stored, codes]).toEqual([[null], expect.arrayContaining(['FEATURE_DROPPED'])]);
    }
  });

  it('says nothing of empty cells', async () => {
    expect(await total(column(1, null, '', 2), {}, { nullText: '-' })).toMatchObject({ stored: [3], codes: [] });
  });

  it('covers the rows of its own sheet, and is reported there', async () => {
    const { stored, warnings } = await total(column(1, 2, 4, '8', 16), {}, { rowsPerSheet: 2 });
    expect(stored).toEqual([3, 4, 16]);
    expect(warnings.filter(({ code }) => code === 'TOTAL_INCOMPLETE')).toMatchObject([{ sheet: 'Sheet1 (2)' }]);
  });
});

it.each([
  ['Price [EUR]', "T[Price '[EUR']]"],
  ['# sold', "T['# sold]"],
  ["it's", "T[it''s]"],
  ['@home', "T['@home]"],
  ['a, b (%)', 'T[a, b (%)]'],
  [' padded ', 'T[[ padded ]]'],
])("the total under the header %j has Excel's spelling", async (header, reference) => {
  const { sheet } = await run(column(1, 2), { table: { name: 'T' }, columns: { v: { header, total: 'sum' } } });
  expect(lastCell(sheet).value).toEqual({ formula: `SUBTOTAL(109,${reference})`, result: 3 });
});

describe.each(testDatabases())('stored totals on $dialect', (db) => {
  const AGGREGATES = { sum: 'sum', average: 'avg', min: 'min', max: 'max', count: 'count', countNums: 'count' };
  const upTo = (max: number) => fc.option(fc.integer({ min: -max, max }));
  const row = fc.record({ n: upTo(2e9), cents: upTo(1e11), ratio: upTo(1e6) });

  it("equal the database's aggregates", async () => {
    await db.knex.raw('create table amounts (n integer, price decimal(12, 2), ratio double precision)');
    const property = fc.asyncProperty(
      fc.array(row, { maxLength: 30 }),
      fc.constantFrom(...Object.keys(AGGREGATES)),
      fc.constantFrom(undefined, 1),
      async (rows, total, lookahead) => {
        const values = [{ n: 1, cents: 1, ratio: 1 }, ...rows].map(({ n, cents, ratio }) => ({
          n,
          price: cents && (cents / 100).toFixed(2),
          ratio: ratio && ratio / 7,
        }));
        await db.knex('amounts').delete();
        await db.knex('amounts').insert(values);
        const names = ['n', 'price', 'ratio'];
        const [expected] = await db
          .knex('amounts')
          .select(names.map((name) => db.knex.raw(`${AGGREGATES[total]}(${name}) as ${name}`)));
        const path = file('out.xlsx');
        const columns = Object.fromEntries(names.map((name) => [name, { total }]));
        await exportQuery(db.knex('amounts'), path, { columns, lookahead, strict: true });
        const [sheet] = (await openBook(path)).worksheets;
        for (const [index, name] of names.entries()) {
          // exceljs reads a result of 0 as none.
          const stored = lastCell(sheet, index + 1).result ?? 0;
          // MySQL rounds an average to four more places, and SQLite adds decimals as floats.
          const isExact = total !== 'average' && name !== 'ratio' && db.dialect !== 'sqlite';
          if (isExact) expect(stored).toBe(Number(expected[name]));
          else expect(stored).toBeCloseTo(Number(expected[name]), 3);
        }
      },
    );
    await fc.assert(property, { seed: 13, numRuns: 20 });
  });
});
