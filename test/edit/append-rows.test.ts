import { describe, expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { formula, Workbook } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { openBook } from '../support/sheets.js';
import { addSales, allText, amounts, cellsIn, made } from './support.js';

const file = tempFiles();
const append = (path, rows, options = {}) =>
  exportRows(rows, path, { append: true, sheet: 'Data', ifSheetExists: 'append', ...options });

describe("ifSheetExists: 'append'", () => {
  it.each([true, false])('makes the sheet and then adds to it, with table: %s', async (table) => {
    const path = file('log.xlsx');
    const options = {
      table,
      title: 'Log',
      columns: { Amount: { total: 'sum' } },
      computed: [{ header: 'Twice', formula: '[@Amount]*2' }],
    };
    await append(path, amounts(2, 'first'), options);
    await append(path, [], options);
    const report = await append(path, [{ Amount: 10, Name: 'later' }], options);
    expect(report).toMatchObject({
      rows: 1,
      warnings: [{ code: 'OPTION_IGNORED', message: expect.stringContaining('title, computed, total') }],
    });
    const built = file('log.xlsx');
    await append(built, [...amounts(2, 'first'), { Name: 'later', Amount: 10 }], options);
    expect(await cellsIn(path)).toEqual(await cellsIn(built));
    const filters = async (path) => (await allText(path)).match(/<(?:autoFilter|table) [^>]*/g);
    expect(await filters(path)).toEqual(await filters(built));
    if (table) expect((await openBook(path)).worksheets[0].getCell('B6').result).toBe(13);
  });

  it("fills a table's empty rows first, and moves nothing for those", async () => {
    const path = await made(file('book.xlsx'), (sheet) =>
      sheet.addTable('A1:B5', { name: 'Sales', columns: ['Name', 'Amount'], data: [['old', 1]] }).write('A7', 'end'),
    );
    await append(path, amounts(2), { intoTable: 'Sales' });
    expect(await cellsIn(path)).toMatchObject({ A2: 'old', A3: 'new 0', A4: 'new 1', A7: 'end' });
    await append(path, amounts(2));
    expect(await cellsIn(path)).toMatchObject({ A5: 'new 0', A6: 'new 1', A8: 'end' });
  });

  it('finds plain data under a preamble, and goes by position without a header', async () => {
    const path = await made(file('book.xlsx'), (sheet, book) => {
      sheet.writeRows('B1', [['Report'], [], ['Amount', 'Name'], [1, 'a'], [], [2, 'b'], [], ['Signed']]);
      book.addSheet('Raw').writeRows('A1', [['a', 1]]);
      book.addSheet('Empty');
    });
    await append(path, amounts(1));
    await append(path, amounts(1), { sheet: 'Raw', header: false });
    await append(path, amounts(1), { sheet: 'Empty' });
    expect(await cellsIn(path)).toMatchObject({ B6: 2, B7: 1, C7: 'new 0', B9: 'Signed' });
    expect(await cellsIn(path, 1)).toEqual({ A1: 'a', B1: 1, A2: 'new 0', B2: 1 });
    expect(await cellsIn(path, 2)).toEqual({ A1: 'Name', B1: 'Amount', A2: 'new 0', B2: 1 });
    await expect(append(path, [{ Name: 'x', Amuont: 1 }])).rejects.toThrow(/"Amuont".*"Amount"/);
  });

  it('asks which of several tables is meant', async () => {
    const path = await made(file('book.xlsx'), (sheet) =>
      addSales(sheet, 1).addTable('D1', { name: 'Costs', columns: ['Name', 'Amount'] }),
    );
    await expect(append(path, amounts(1))).rejects.toThrow(/Sales, Costs.*intoTable/);
    await append(path, amounts(1), { startAt: 'D1' });
    expect(await cellsIn(path)).toMatchObject({ D2: 'new 0' });
  });
});

describe('appendRow under a table', () => {
  it("extends an opened file's, with its formulas, its look and the ranges over it", async () => {
    const path = await made(file('book.xlsx'), (sheet, book) => {
      const columns = [
        'Name',
        { header: 'Amount', numberFormat: '0.000' },
        { header: 'Share', formula: 'B2/SUM($B$2:$B$3)' },
      ];
      sheet.addTable('A1', {
        name: 'Sales',
        columns,
        data: [
          ['a', 1],
          ['b', 2],
        ],
      });
      book.addSheet('Sum').write('A1', formula('SUM(Data!B2:B3)', { result: 3 }));
    });
    const book = await Workbook.open(path);
    book.sheet(0).appendRows([['c', 3], ['d', 4], ['Total', formula('SUM(B2:B5)')], ['note']]);
    expect((await book.save(path)).warnings).toEqual([]);
    const [data, sum] = (await openBook(path)).worksheets;
    expect([data.tables.Sales.table.tableRef, data.getCell('B5').numFmt, sum.getCell('A1').value]).toEqual([
      'A1:C5',
      '0.000',
      { formula: 'SUM(Data!B2:B5)' },
    ]);
    expect(await cellsIn(path)).toMatchObject({
      A5: 'd',
      C2: '=B2/SUM($B$2:$B$5)',
      C5: '=B5/SUM($B$2:$B$5)',
      B6: '=SUM(B2:B5)',
    });
  });

  it.each(['memory', 'stream'])('extends a new one, in %s', async (kind) => {
    const path = file('book.xlsx');
    const book = kind === 'stream' ? Workbook.stream(path) : new Workbook();
    const sheet = book
      .addSheet('Data')
      .addTable('A1', { name: 'Sales', columns: ['n', { header: 'twice', formula: 'A2*2' }] });
    sheet.appendRows([[1], [2], [3], [formula('SUM(Sales[n])')]]);
    await (kind === 'stream' ? book.save() : book.save(path));
    expect((await openBook(path)).worksheets[0].tables.Sales.table.tableRef).toBe('A1:B4');
    expect(await cellsIn(path)).toMatchObject({ B4: '=A4*2' });
  });

  it('says so where the row lands under the totals', async () => {
    const book = await Workbook.open(await made(file('book.xlsx'), (sheet) => addSales(sheet, 2, 'A1', 'sum')));
    book.sheet(0).appendRow(['late', 5]);
    expect((await book.save(file('book.xlsx'))).warnings).toMatchObject([{ code: 'RANGE_NOT_FOLLOWED', firstRow: 4 }]);
  });
});
