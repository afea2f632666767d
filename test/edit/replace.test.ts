import { describe, expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { formula } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { addSales, allText, amounts, cellsIn, changeParts, made } from './support.js';

const file = tempFiles();
const WIDER = amounts(5).map(({ Name, Amount }) => ({ Year: 2026, Name, Code: 'x', Amount }));
const replace = (path, rows, options = {}) =>
  exportRows(rows, path, { append: true, sheet: 'Data', ifSheetExists: 'replace', ...options });

describe.each(['a table', 'plain cells'])('after replacing a sheet with %s', (kind) => {
  const template = (text) =>
    made(file('book.xlsx'), (sheet, book) => {
      if (kind === 'a table') addSales(sheet, 2, 'B3', 'sum');
      else
        sheet.writeRows('B3', [
          ['Name', 'Amount'],
          ['a', 1],
          ['b', 2],
          ['Total', formula('SUM(C4:C5)')],
        ]);
      sheet.write('A1', 'Title');
      book.addSheet('Other').write('A1', formula(text));
    });

  it.each([
    ['SUM(Data!C4:C5)', 'SUM(Data!D2:D6)'],
    ['SUMIF(Data!$B:$B,"a",Data!$C:$C)', 'SUMIF(Data!$B:$B,"a",Data!$D:$D)'],
    ['Data!C3&Data!B4', 'Data!D1&Data!B2'],
    ['Data!C6', 'Data!D7'],
    ['SUM(Data!C4:C100)', 'SUM(Data!D2:D101)'],
  ])('%s follows its column', async (before, after) => {
    const path = await template(before);
    expect((await replace(path, WIDER, { columns: { Amount: { total: 'sum' } } })).warnings).toEqual([]);
    expect(await cellsIn(path, 1)).toEqual({ A1: `=${after}` });
  });

  it.each([
    ['VLOOKUP("a",Data!B4:C5,2,FALSE)', WIDER, /"Name" to "Amount".*old order/],
    ['SUM(Data!C4:C5)', [{ Name: 'a', Price: 1 }], /column "Amount"/],
    ['Data!C6', amounts(9), /totals row/],
    ...(kind === 'a table' ? [['VLOOKUP("a",Sales,2,FALSE)', WIDER, /old order/]] : []),
  ])('%s is refused where it would mean something else', async (text, rows, message) => {
    await expect(replace(await template(text), rows)).rejects.toThrow(message);
  });

  it('a reference to another of its cells is reported', async () => {
    expect((await replace(await template('Data!A1'), amounts(3))).warnings).toMatchObject([
      { code: 'RANGE_NOT_FOLLOWED' },
    ]);
  });
});

it('a replaced sheet keeps its code name, and its protection unless the options give one', async () => {
  const path = await made(file('book.xlsx'), (sheet) => sheet.write('A1', 1).set({ protection: { password: 'old' } }));
  await changeParts(path, {
    'xl/worksheets/sheet1.xml': (xml) => xml.replace(/<worksheet[^>]*>/, '$&<sheetPr codeName="shData"/>'),
  });
  const kept = async () => (await allText(path)).match(/codeName="\w+"|<sheetProtection [^>]*>/g);
  const before = await kept();
  await replace(path, amounts(1), { tabColor: 'red' });
  expect(await kept()).toEqual(before);
  await replace(path, amounts(1), { protection: false });
  expect(await kept()).toEqual(['codeName="shData"']);
});
