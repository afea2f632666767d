import { DataFrame, Series } from 'danfojs';
import { describe, expect, it } from 'vitest';
import { extendDataFrame } from '../../../packages/rowcast/dataframe.js';
import { exporters } from '../../support/exported.js';
import { tempFiles } from '../../support/files.js';

const { cells, xlsx } = exporters();
const file = tempFiles();
const frame = () => new DataFrame({ code: ['007', '010', '002'], amount: [1234567.89, Number.NaN, 2] });

describe('a danfo frame', () => {
  it("goes by its values, not by danfo's guesses", async () => {
    expect(frame().dtypes).toEqual(['int32', 'float32']);
    expect(await cells(frame())).toEqual([
      ['code', 'amount'],
      ['007', 1234567.89],
      ['010', null],
      ['002', 2],
    ]);
  });

  it('shows its index once that is more than 0, 1, 2', async () => {
    const picked = frame().iloc({ rows: [2, 0] });
    expect(await cells(picked, { select: ['code'] })).toEqual([
      ['index', 'code'],
      [2, '002'],
      [0, '007'],
    ]);
    expect((await cells(picked, { index: false }))[0]).toEqual(['code', 'amount']);
    expect((await cells(frame(), { index: true }))[1]).toEqual([0, '007', 1234567.89]);
    expect((await cells(frame(), { indexLabel: 'row', select: ['code', 'row'] }))[0]).toEqual(['code', 'row']);
  });

  it('has its index autofitted', async () => {
    const widths = [];
    for (const label of ['a', 'a rather long label for a row']) {
      widths.push((await xlsx(new DataFrame([[1]], { index: [label] }))).sheet.getColumn(1).width);
    }
    expect(widths[1]).toBeGreaterThan(2 * widths[0]);
  });

  it('may be a series, in low memory mode, or empty', async () => {
    expect(await cells(new Series([5, 6], { index: ['a', 'b'], columns: ['n'] }))).toEqual([
      ['index', 'n'],
      ['a', 5],
      ['b', 6],
    ]);
    expect((await cells(new DataFrame([[1, 'x']], { config: { lowMemoryMode: true } })))[1]).toEqual([1, 'x']);
    expect((await cells(new DataFrame([], { columns: ['a'] })))[0]).toEqual(['a']);
  });

  it('gets the toExcel method only when asked', async () => {
    expect(() => frame().toExcel(file('a.xlsx'))).toThrow(/Deprecated/);
    extendDataFrame(DataFrame);
    expect(await frame().toExcel(file('a.xlsx'), { sheet: 'Data' })).toMatchObject({
      rows: 3,
      sheets: [{ name: 'Data' }],
    });
  });
});
