import ExcelJS from 'exceljs';
import { describe, expect, test } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { convertWorkbook, openWorkbook, readWorkbook } from '../../packages/rowcast/read.js';
import { tempFiles } from '../support/files.js';

const file = tempFiles();

/** Rows are parted by `/`. */
const asCsv = async (rows: string) => Buffer.from(rows.replaceAll('/', '\n'));
async function asXlsx(rows: string) {
  const book = new ExcelJS.Workbook();
  const cell = (text: string) => (text === '' ? null : Number.isNaN(Number(text)) ? text : Number(text));
  book.addWorksheet('Data').addRows(rows.split('/').map((row) => row.split(',').map(cell)));
  return Buffer.from(await book.xlsx.writeBuffer());
}

describe.each([
  ['CSV', asCsv],
  ['XLSX', asXlsx],
])('in %s', (_, make) => {
  test.each([
    ['a note beside a row', 'name,qty/Ann,3,,checked/Bob,4/Cy,5', 'name', 3, ''],
    ['a legend with a header of its own', 'name,qty/Ann,3,,Legend,Code/Bob,4,,x,1/Cy,5,,y,2', 'name', 3, ''],
    ['notes beside text', 'name,city/Ann,Rome,x,y,z/Bob,Oslo,x,y,z/Cy,Bern', 'name', 3, ''],
    ['notes beside one column', 'name,,/Ann,,note/Bob,,/Cy,,', 'name', 3, ''],
    ['a wider table below', `name,qty/${'Ann,3/'.repeat(12)}/a,b,c,d,e${'/1,2,3,4,5'.repeat(20)}`, 'name', 33, ''],
    ['years', 'name,2023,2024/Ann,1,2', 'name', 1, ''],
    ['a title and side notes', 'Stock/name,qty/Ann,3,,a,b/Bob,4,,c,d', 'name', 2, 'ROWS_SKIPPED'],
    ['notes above years', 'Report,Sales//name,2022,2023,2024/Ann,1,2,3/Bob,4,5,6', 'name', 2, 'ROWS_SKIPPED'],
    ['a note as wide as the table', 'Account,123//name,qty/Ann,3/Bob,4', 'name', 2, 'ROWS_SKIPPED'],
    ['a note right above it', 'Account,123/name,qty,sum/Ann,3,1/Bob,4,2', 'name', 2, 'ROWS_SKIPPED'],
    [
      'a tall header',
      'Buyer,,Sum/name,city,net,,code,a,b,c/Ann,x,3,,1,1,1,1/Bob,y,4,,2,2,2,2',
      'name',
      2,
      'ROWS_SKIPPED',
    ],
    ['a long preface', `${'text/'.repeat(70)}name,qty/Ann,3/Bob,4`, 'name', 2, 'ROWS_SKIPPED'],
    ['no header', '1,Ann,30/2,Bob,25', 'A', 2, 'VALUE_GUESSED'],
    ['numbers that may be a header', 'name,1,2,3/Ann,7,5,6', 'name', 1, 'VALUE_GUESSED'],
    ['a far wider row much later', `name,qty/${'Ann,3/'.repeat(300)}a,1,c,d,e`, 'name', 301, 'VALUE_GUESSED'],
  ])('a table with %s keeps its rows', async (_, rows, key, count, code) => {
    const { sheets, warnings } = await readWorkbook(await make(rows));
    const objects = sheets[0].objects();
    expect([key in objects[0], objects.length]).toEqual([true, count]);
    const said = warnings.filter((warning) => warning.code !== 'ROWS_MALFORMED');
    expect(said).toMatchObject(code ? [{ code, message: expect.stringContaining('header option') }] : []);
  });

  test('rows that are passed over are counted once, and reach the report of an export', async () => {
    expect.assertions(2);
    const skipped = [{ code: 'ROWS_SKIPPED', count: 2 }];
    for await (const sheet of openWorkbook(await make('Stock/May//name,qty/Ann,3'))) {
      for await (const _ of sheet.objects());
      expect((await exportRows(sheet, file('out.csv'))).warnings).toMatchObject(skipped);
      expect(sheet.workbook.warnings).toMatchObject(skipped);
    }
  });

  test('the option leaves nothing to report', async () => {
    const { sheets, warnings } = await readWorkbook(await make('Stock/Ann,3/Bob,4'), { header: 1 });
    expect([sheets[0].objects(), warnings]).toEqual([[{ Ann: 'Bob', 3: 4 }], []]);
  });

  test('a join says so when it drops a header that may be data', async () => {
    const files = [await make('1,2/5,6'), await make('1,2/7,8')];
    const { warnings } = await convertWorkbook(files).join().save(file('out.xlsx'));
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'VALUE_GUESSED' }));
  });
});
