import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { convertWorkbook } from '../../packages/rowcast/read.js';
import { keepSample, tempFiles } from '../support/files.js';
import { startCli } from '../support/processes.js';
import { openBook, valuesOf } from '../support/sheets.js';

const tempFile = tempFiles();

function csvFile(text) {
  const path = tempFile('orders.csv');
  writeFileSync(path, text);
  return path;
}

async function lookOf(path) {
  const [sheet] = (await openBook(keepSample(path))).worksheets;
  const cells = [];
  sheet.eachRow((row) => row.eachCell(({ value, style }) => cells.push({ value, style })));
  const { name, pageSetup, headerFooter, views } = sheet;
  return { name, cells, pageSetup, headerFooter, views, widths: sheet.columns.map(({ width }) => width) };
}

it('gives a CSV file the sheet that an export of its rows has', async () => {
  const input = csvFile(
    'order_id,placed_on,city,total_paid,item_count\n10001,2024-03-10,Oslo,1200.50,1500\n10002,2024-03-11,Rome,7.25,3\n',
  );
  const [converted, exported] = [tempFile('converted.xlsx'), tempFile('exported.xlsx')];
  expect(await startCli(['convert', input, converted, '--theme', 'report']).ended).toMatchObject({ code: 0 });
  const rows = [
    { order_id: 10001, placed_on: new Date('2024-03-10'), city: 'Oslo', total_paid: 1200.5, item_count: 1500 },
    { order_id: 10002, placed_on: new Date('2024-03-11'), city: 'Rome', total_paid: 7.25, item_count: 3 },
  ];
  await exportRows(rows, exported, { theme: 'report', sheet: 'orders' });
  const look = await lookOf(converted);
  expect(look).toEqual(await lookOf(exported));
  expect(look.cells.slice(5, 10).map(({ style }) => style.numFmt)).toEqual([
    '0',
    'yyyy-mm-dd',
    undefined,
    '#,##0.00',
    '#,##0',
  ]);
});

it('keeps places, percentages and currencies, and reports rows above the header', async () => {
  const path = tempFile('out.xlsx');
  const input = csvFile('Sales in March\nprice,share,fee\n1200.50,12.5%,$3.00\n7.00,50.0%,$4.50\n');
  const { warnings } = await convertWorkbook(input).save(path, { theme: 'report' });
  const [sheet] = (await openBook(path)).worksheets;
  expect(valuesOf(sheet)).toEqual([
    ['Price', 'Share', 'Fee'],
    [1200.5, 0.125, 3],
    [7, 0.5, 4.5],
  ]);
  expect(['A3', 'B3', 'C3'].map((cell) => sheet.getCell(cell).numFmt)).toEqual(['#,##0.00', '0.0%', '"$"0.00']);
  expect(warnings).toMatchObject([{ code: 'FEATURE_DROPPED', count: 1 }]);
});

it('goes after the filters', async () => {
  const path = tempFile('out.xlsx');
  await convertWorkbook([csvFile('a_b,c\n1,x\n2,y\n'), csvFile('c,a_b\nz,3\n')])
    .rows(({ values }) => values.a_b !== 2)
    .join()
    .save(path, { theme: 'report' });
  expect(valuesOf((await openBook(path)).worksheets[0])).toEqual([
    ['A b', 'C'],
    [1, 'x'],
    [3, 'z'],
  ]);
});

it('is refused for a workbook, whose formulas it would lose', async () => {
  const input = tempFile('in.xlsx');
  await exportRows([{ a: 1 }], input);
  await expect(convertWorkbook(input).save(tempFile('out.xlsx'), { theme: 'report' })).rejects.toMatchObject({
    code: 'UNSUPPORTED',
  });
});
