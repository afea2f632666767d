import * as arrow from 'apache-arrow';
import * as aq from 'arquero';
import { describe, expect, it } from 'vitest';
import { extendDataFrame } from '../../../packages/rowcast/dataframe.js';
import { exporters } from '../../support/exported.js';
import { tempFiles } from '../../support/files.js';
import { hasPolars, pl } from '../../support/polars.js';

const { csv, cells, xlsx } = exporters();
const file = tempFiles();

describe('an object of columns', () => {
  it('ends short columns in blanks, and takes NaN and invalid dates for missing', async () => {
    const frame = {
      a: [1, Number.NaN, 'x'],
      b: Float32Array.of(0.1),
      c: [new Date(Number.NaN)],
      d: BigInt64Array.of(1n, -2n),
    };
    expect(await cells(frame)).toEqual([
      ['a', 'b', 'c', 'd'],
      [1, 0.1, null, 1],
      [null, null, null, -2],
      ['x', null, null, null],
    ]);
  });

  it('suggests the nearest column', async () => {
    await expect(csv({ price: [1] }, { select: ['prize'] })).rejects.toThrow(/Did you mean "price"/);
  });

  it("gives map the frame's own values and the row", async () => {
    const tag = { id: 1 };
    const columns = { a: { map: (value, row) => `${value === tag} ${row.b}` } };
    expect((await csv({ a: [tag], b: Int8Array.of(7) }, { columns }))[1]).toEqual(['true 7', '7']);
  });
});

describe('an Arquero table', () => {
  const table = aq.table({ n: Int32Array.of(3, 1, 2, 4), name: ['c', 'a', null, 'd'] });

  it('follows its filter and its order', async () => {
    expect(await cells(table.filter(aq.escape((row) => row.n < 4)).orderby(aq.desc('n')))).toEqual([
      ['n', 'name'],
      [3, 'c'],
      [2, null],
      [1, 'a'],
    ]);
    expect(await csv(table.filter(aq.escape(() => false)))).toEqual([['n', 'name']]);
  });

  it('may be grouped, derived and relocated', async () => {
    const sums = table
      .derive({ odd: 'd.n % 2' })
      .groupby('odd')
      .rollup({ sum: aq.op.sum('n') })
      .select('sum', 'odd');
    expect(await cells(sums)).toEqual([
      ['sum', 'odd'],
      [4, 1],
      [6, 0],
    ]);
  });

  it("keeps Arrow's types, whichever library read the data", async () => {
    const part = (n: number) =>
      new arrow.Table({
        n: arrow.vectorFromArray([n], new arrow.Int32()),
        id: arrow.vectorFromArray([2n ** 60n + BigInt(n)], new arrow.Int64()),
        day: arrow.vectorFromArray([new Date(n * 86_400_000)], new arrow.DateDay()),
        share: arrow.vectorFromArray([n / 10], new arrow.Float32()),
      });
    const source = part(1).concat(part(2));
    for (const input of [source, arrow.tableToIPC(source)]) {
      expect((await csv(aq.fromArrow(input).orderby(aq.desc('n')))).slice(1)).toEqual([
        ['2', '1152921504606846978', '1970-01-03', '0.2'],
        ['1', '1152921504606846977', '1970-01-02', '0.1'],
      ]);
    }
    expect(await csv(aq.fromArrow(arrow.tableFromArrays({ kind: ['a', 'b', 'a'] })))).toEqual([
      ['kind'],
      ['a'],
      ['b'],
      ['a'],
    ]);
  });
});

it('takes the options that users of pandas and polars expect', async () => {
  const frame = {
    item: ['a', 'b', 'c'],
    price: Float64Array.of(1.5, Number.NaN, -Infinity),
    count: Int32Array.of(2, 3, 4),
    key: [1, 2, 3],
  };
  const { rows, sheet } = await xlsx(frame, {
    startAt: 'B2',
    nullText: 'n/a',
    infinityText: 'inf',
    formats: { integer: '#,##0' },
    columns: {
      item: { header: 'Item' },
      price: { numberFormat: '0.000' },
      count: { total: 'sum' },
      key: { hidden: true },
    },
    computed: [{ header: 'twice', formula: '[@count]*2' }],
    freeze: 'C3',
    gridlines: false,
  });
  expect(rows.slice(1, 5).map((row) => row.slice(1, 4))).toEqual([
    ['Item', 'price', 'count'],
    ['a', 1.5, 2],
    ['b', 'n/a', 3],
    ['c', '-inf', 4],
  ]);
  expect([sheet.getCell('C3').numFmt, sheet.getCell('D3').numFmt]).toEqual(['0.000', '#,##0']);
  expect(sheet.getCell('D6').result).toBe(9);
  expect(sheet.getCell('F3').formula).toContain('[count]');
  expect(sheet.getColumn('E').hidden).toBe(true);
  expect(sheet.views).toMatchObject([{ state: 'frozen', xSplit: 2, ySplit: 2, showGridLines: false }]);
  expect(await cells({ a: [1] }, { header: false })).toEqual([[1]]);
});

describe('extendDataFrame', () => {
  it.each([
    [arrow.Table, () => arrow.tableFromArrays({ a: [1, 2] })],
    [aq.ColumnTable, () => aq.table({ a: [1, 2] })],
  ])('adds toExcel to a class (%#)', async (frameClass, make) => {
    expect('toExcel' in make()).toBe(false);
    extendDataFrame(frameClass);
    expect(await make().toExcel(file('a.csv'))).toMatchObject({ rows: 2 });
  });

  it('refuses a frame in place of its class', () => {
    expect(() => extendDataFrame(aq.table({}))).toThrow(/class of frames/);
  });

  it.runIf(hasPolars())('says that polars has no class', () => {
    expect(() => extendDataFrame(pl.DataFrame)).toThrow(/Call toExcel/);
  });
});
