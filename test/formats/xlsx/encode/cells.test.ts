import { writeFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { DAY_MS, ERROR_VALUES } from '../../../../packages/core/index.js';
import { createXlsxWriter } from '../../../../packages/formats/xlsx/encode/index.js';
import { emptySheet, parseRange } from '../../../../packages/sheet/index.js';
import { tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { openpyxl, saveBook, table, unzip, writeBook, writerContext } from './books.js';

const file = tempFiles();

async function firstRow(cells) {
  const book = await new ExcelJS.Workbook().xlsx.readFile(await saveBook(file('cells.xlsx'), [{ rows: [cells] }]));
  return book.worksheets[0].getRow(1).values.slice(1);
}

describe('cells', () => {
  it('keeps numbers, booleans and errors', async () => {
    const cells = [0, -1, 12.5, 1e8, 1e21, 5e-324, 0.1 + 0.2, true, false, ...ERROR_VALUES.map((error) => ({ error }))];
    expect(await firstRow(cells)).toEqual(cells);
  });

  it('keeps text as text', async () => {
    const cells = [
      '=1+1',
      '007',
      ' edges ',
      '<a href="x">&amp;</a>',
      'a\r\nb\tc',
      '\u0001\u001f',
      '日本語😀',
      '_x0041_',
    ];
    expect(await firstRow(cells)).toEqual(cells);
  });

  it("lays each run's font over the cell's", async () => {
    const runs = [{ text: 'plain ' }, { text: '' }, { text: 'red', font: { color: 'red', italic: false } }];
    const [{ richText }] = await firstRow([{ runs, style: { font: { name: 'Arial', italic: true } } }]);
    expect(richText).toEqual([
      { text: 'plain ', font: { name: 'Arial', size: 11, italic: true, color: { theme: 1 } } },
      { text: 'red', font: { name: 'Arial', size: 11, color: { argb: 'FFFF0000' } } },
    ]);
  });

  it('replaces lone surrogates, and reports them by column', async () => {
    const rows = [['name'], ['a\ud800', { runs: [{ text: '\udc00' }] }], ['\udfffb']];
    const sheets = [{ rows, tables: [table('People', 'A1:A3', ['name'])] }];
    const { bytes, warnings } = await writeBook(sheets, { book: { properties: { title: 'x\ud800\0' } } });
    expect(warnings).toMatchObject([
      { code: 'CHARACTER_REPLACED', sheet: 'Sheet1', column: 'name', firstRow: 1, count: 2 },
      { code: 'CHARACTER_REPLACED', column: 'B', count: 1 },
      { code: 'CHARACTER_REPLACED', count: 2 },
    ]);
    const book = await new ExcelJS.Workbook().xlsx.load(bytes);
    expect([book.worksheets[0].getCell('A2').value, book.title]).toEqual(['a\ufffd', 'x\ufffd\ufffd']);
    await expect(writeBook(sheets, { strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS', row: 1 });
  });
});

describe.runIf(hasPython())('cells in openpyxl', () => {
  it('gives dates, times and durations to the millisecond', async () => {
    const context = writerContext();
    const writer = await createXlsxWriter(context);
    const out = await writer.addSheet(emptySheet('Times'));
    const style = (numberFormat) => context.styles.add({ numberFormat });
    out.startRow(0);
    out.date(0, 45_361, 9_000_001, style('yyyy-mm-dd hh:mm:ss.000'));
    out.date(1, 2_958_465, DAY_MS - 1, style('yyyy-mm-dd hh:mm:ss.000'));
    out.date(2, 61, 0, style('yyyy-mm-dd'));
    out.time(3, 48_600_250, style('hh:mm:ss'));
    out.endRow();
    await out.end();
    await writer.finish();
    const path = file('times.xlsx');
    writeFileSync(path, context.sink.bytes());
    expect(await openpyxl(path, '[c.value for c in sheet[1]]')).toEqual([
      '2024-03-10 02:30:00.001000',
      '9999-12-31 23:59:59.999000',
      '1900-03-01 00:00:00',
      '13:30:00.250000',
    ]);
  });

  it('stores formulas with their results, and none where it is unknown', async () => {
    const results = [3, 'a<b ', true, { error: '#N/A' }, undefined];
    const cells = results.map((result) => ({ formula: { text: 'IFS(A9<1,"x")', result } }));
    const array = { formula: { text: 'A1:B1*2', result: 6, array: parseRange('A2:B2') } };
    const path = await saveBook(file('formulas.xlsx'), [{ rows: [cells, [array, 0]] }]);
    expect(await openpyxl(path, "[c.value for c in values.active[1]], sheet['E1'].value")).toEqual([
      [3, 'a<b ', true, '#N/A', null],
      '=_xlfn.IFS(A9<1,"x")',
    ]);
    const parts = await unzip(path);
    expect(parts['xl/worksheets/sheet1.xml']).toContain('<c r="A2"><f t="array" ref="A2:B2">A1:B1*2</f><v>6</v></c>');
    expect(parts['xl/workbook.xml']).toContain('fullCalcOnLoad="1"');
  });

  it('lets a formula that gives an array spill, but not in a table', async () => {
    const cell = { formula: { text: 'SORT(D1:D9)' } };
    const rows = [
      ['a', cell],
      [cell, cell],
    ];
    const parts = await unzip(await saveBook(file('spill.xlsx'), [{ rows, tables: [table('List', 'A1:A2', ['a'])] }]));
    expect(parts['xl/worksheets/sheet1.xml'].match(/<c [^>]*><f[^>]*>/g)).toEqual([
      '<c r="B1" cm="1"><f t="array" ref="B1">',
      '<c r="A2"><f>',
      '<c r="B2" cm="1"><f t="array" ref="B2">',
    ]);
    expect(parts['xl/metadata.xml']).toContain('fDynamic="1"');
    expect(parts['xl/_rels/workbook.xml.rels']).toContain('Target="metadata.xml"');
  });

  it('names the table that a formula is in, also where one lies below another', async () => {
    const cell = { formula: { text: '[@a]*2' } };
    const tables = [table('Upper', 'A1:B2', ['a', 'b']), table('Lower', 'A3:B4', ['a', 'b'])];
    const rows = [
      ['a', 'b'],
      [1, cell],
      ['a', 'b'],
      [2, cell],
    ];
    const path = await saveBook(file('this-row.xlsx'), [{ rows, tables }]);
    expect(await openpyxl(path, "sheet['B2'].value, sheet['B4'].value")).toEqual([
      '=Upper[[#This Row],[a]]*2',
      '=Lower[[#This Row],[a]]*2',
    ]);
  });

  it('writes as codes what XML cannot hold, and protects what reads as a code', async () => {
    const texts = {
      'a\rb': '<t>a_x000D_b</t>',
      '\ufffe\uffff\ufffd': '<t>_xFFFE__xFFFF_\ufffd</t>',
      _x0041_x0042_: '<t>_x005F_x0041_x005F_x0042_</t>',
      '_x0041\u0002': '<t xml:space="preserve">_x005F_x0041_x0002_</t>',
      'end\n': '<t xml:space="preserve">end\n</t>',
      '': '<t></t>',
    };
    const parts = await unzip(await saveBook(file('codes.xlsx'), [{ rows: [Object.keys(texts)] }]));
    expect(parts['xl/sharedStrings.xml']).toContain(Object.values(texts).join('</si><si>'));
  });
});
