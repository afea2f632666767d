import { describe, expect, it } from 'vitest';
import { testDatabases } from '../support/databases.js';
import { pixelsOf, typedSource } from '../support/sheets.js';
import { exporter, utc } from './support.js';

const run = exporter();
const column = (values) => values.map((v) => ({ v }));
const formatOf = async (data, options = {}) => (await run(data, options)).sheet.getCell('A2').numFmt ?? 'General';
const words = (count: number) => 'some words '.repeat(count).trim();

describe('numbers without a declared scale', () => {
  it.each([
    ['the most places that one has', [85.8, 110.76], '0.00'],
    ['General where it shows all in full and alike', [1.25, 2.75], 'General'],
    ['no scientific notation for a large one', [123456789012.5, 1.5], '0.0'],
    ['no places for binary noise', [0.1 + 0.2, 1.5], '0.0'],
    ['two places for quotients', [10 / 3, 100 / 7], '0.00'],
    ['four for small quotients', [1 / 3, 100 / 7], '0.0000'],
    ['more where a quotient would show as zero', [1 / 300_000, 1 / 3], '0.0000000'],
    ['General where magnitudes call for it', [1e20, 1.5e-20], 'General'],
  ])('get %s, and keep their values', async (_, values, format) => {
    const { sheet, column: stored } = await run(column(values));
    expect([sheet.getCell('A2').numFmt ?? 'General', sheet.getCell('A3').numFmt ?? 'General']).toEqual([
      format,
      format,
    ]);
    expect(stored).toEqual(values);
  });

  it('include a decimal of over 15 places, but not one of fewer', async () => {
    const decimal = (scale: number) =>
      typedSource({
        v: [{ type: 'decimal', precision: 65, scale }, ...['1.5', '2.25'].map((v) => v.padEnd(scale + 2, '0'))],
      });
    expect([await formatOf(decimal(30)), await formatOf(decimal(6))]).toEqual(['0.00', '0.000000']);
  });

  it('give way to a format of the user', async () => {
    const data = column([85.8, 110.76]);
    expect(await formatOf(data, { formats: { number: '0.000' } })).toBe('0.000');
    expect(await formatOf(data, { columns: { v: { numberFormat: '0.0' } } })).toBe('0.0');
    expect(await formatOf(data, { formats: false })).toBe('General');
  });

  it('hide no places of the values past a short lookahead', async () => {
    expect(await formatOf(column([1.5, 2.125]), { lookahead: 1 })).toMatch(/^0\.0#{2,}$/);
  });
});

describe.each(testDatabases())('aggregates on $dialect', (db) => {
  it('have even places', async () => {
    await db.knex.raw('create table paid (who integer, amount decimal(7, 2))');
    const rows = [
      [1, 80.4],
      [1, 5.4],
      [2, 100],
      [2, 10],
      [2, 0.76],
    ];
    await db.knex('paid').insert(rows.map(([who, amount]) => ({ who, amount })));
    const query = db.knex('paid').sum('amount as s').select(db.knex.raw('sum(amount) / 7 as a'));
    const { sheet } = await run(query.groupBy('who').orderBy('who'));
    expect(['A2', 'A3', 'B2', 'B3'].map((cell) => sheet.getCell(cell).numFmt)).toEqual(Array(4).fill('0.00'));
  });
});

describe('timestamps', () => {
  const midnights = column([utc('2022-02-01T00:00'), utc('2022-03-01T00:00')]);
  const FULL = 'yyyy-mm-dd hh:mm:ss';

  it('show as dates where all are at midnight', async () => {
    expect(await formatOf(midnights)).toBe('yyyy-mm-dd');
    expect(await formatOf(midnights, { formats: { date: 'dd.mm.yyyy' } })).toBe('dd.mm.yyyy');
  });

  it('keep their time where one has it, or may have it', async () => {
    expect(await formatOf([...midnights, { v: utc('2022-03-01T08:00') }])).toBe(FULL);
    expect(await formatOf(midnights, { timeZone: 'Europe/Berlin' })).toBe(FULL);
    expect(await formatOf(midnights, { lookahead: 1 })).toBe(FULL);
  });
});

describe('alignment', () => {
  const data = [{ n: 1, text: 'a', day: utc('2022-02-01T00:00'), flag: true }];

  it('puts headers over their values, clear of the filter button, and text clear of numbers', async () => {
    const { sheet } = await run(data);
    expect(['A1', 'B1', 'B2', 'C1', 'D1'].map((cell) => sheet.getCell(cell).alignment)).toEqual([
      { horizontal: 'right', indent: 2 },
      { horizontal: 'left', indent: 1 },
      { horizontal: 'left', indent: 1 },
      { horizontal: 'right', indent: 2 },
      { horizontal: 'center' },
    ]);
    expect((await run(data, { autofilter: false })).sheet.getCell('A1').alignment).toEqual({ horizontal: 'right' });
  });

  it('follows the style of the user, and looks past hidden columns', async () => {
    const { sheet } = await run(data, {
      columns: { n: { hidden: true }, day: { style: { alignment: { horizontal: 'center' } } } },
    });
    expect([sheet.getCell('B2').alignment?.indent, sheet.getCell('C1').alignment]).toEqual([
      undefined,
      { horizontal: 'center' },
    ]);
  });
});

describe('wrapping', () => {
  const wraps = async (data, options = {}, cell = 'A2') =>
    (await run(data, options)).sheet.getCell(cell).alignment?.wrapText ?? false;

  it('applies to text of a few lines, whose rows stand at the top', async () => {
    const { sheet } = await run([{ text: words(20), n: 1 }]);
    expect(sheet.getCell('A2').alignment).toEqual({ wrapText: true, vertical: 'top' });
    expect(sheet.getCell('B2').alignment).toEqual({ vertical: 'top' });
    expect([await wraps(column([words(2)])), await wraps(column([words(20), words(90)]))]).toEqual([false, false]);
  });

  it('follows wrap, first that of the column', async () => {
    expect(await wraps(column([words(20)]), { wrap: false })).toBe(false);
    expect(await wraps(column([words(90)]), { wrap: true })).toBe(true);
    expect(await wraps(column([words(90)]), { wrap: true, columns: { v: { wrap: false } } })).toBe(false);
  });

  it('applies to a header that is wider than the widest column', async () => {
    const { sheet } = await run([{ [words(10)]: 1 }]);
    expect([sheet.getCell('A1').alignment.wrapText, pixelsOf(sheet, 0) < 450]).toEqual([true, true]);
  });
});

describe('printing', () => {
  const wide = (count: number) => [Object.fromEntries(Array.from({ length: count }, (_, i) => [`c${i}`, words(2)]))];
  const setup = async (data, options = {}) => (await run(data, options)).sheet.pageSetup;

  it('repeats the header, with its groups', async () => {
    expect(await setup(wide(2))).toMatchObject({ printTitlesRow: '1:1', fitToPage: false });
    expect((await setup(wide(2), { title: 'T', columns: { c0: { group: 'G' } } })).printTitlesRow).toBe('2:3');
    expect((await setup(wide(2), { header: false })).printTitlesRow).toBeUndefined();
  });

  it('turns a wide table, and fits it to the page while it stays readable', async () => {
    expect(await setup(wide(7))).toMatchObject({
      orientation: 'landscape',
      fitToPage: true,
      fitToWidth: 1,
      fitToHeight: 0,
    });
    expect(await setup(wide(30))).toMatchObject({ orientation: 'landscape', fitToPage: false });
  });

  it('gives way to the settings of the user', async () => {
    expect((await setup(wide(7), { print: { orientation: 'portrait' } })).orientation).toBe('portrait');
    expect(await setup(wide(7), { print: { scale: 80 } })).toMatchObject({ scale: 80, fitToPage: false });
  });
});
