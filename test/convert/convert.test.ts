import { existsSync, readFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import { beforeAll, describe, expect, test } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { convertWorkbook, readWorkbook } from '../../packages/rowcast/read.js';
import { formula, Workbook } from '../../packages/rowcast/workbook.js';
import { sampleBook } from '../read/sample-book.js';
import { tempFiles } from '../support/files.js';
import { byAddress, firstSheet, utc, xlsxWith } from '../support/reading.js';
import { openBook, pixelsOf, valuesOf } from '../support/sheets.js';

const file = tempFiles();
const csv = (text) => Buffer.from(text);
let sample: Buffer;
beforeAll(async () => {
  sample = await sampleBook();
});

/** Saves as XLSX, and opens that with exceljs. */
async function saved(conversion) {
  const path = file('out.xlsx');
  const report = await conversion.save(path);
  const book = await openBook(path);
  return { report, book, sheet: book.worksheets[0], messages: report.warnings.map(({ message }) => message) };
}

describe.each(['xlsx', 'xls', 'xml'])('by way of %s', (format) => {
  test('values, formulas, styles, sizes, merges, links and names arrive', async () => {
    const between = file(`between.${format}`);
    await convertWorkbook(sample).save(between);
    const { book, sheet, report } = await saved(convertWorkbook(between));
    expect(valuesOf(sheet)[3]).toEqual([
      null,
      '=cmd',
      utc('2024-03-01T00:00'),
      1,
      10,
      { formula: 'E4*Rate', result: 20 },
    ]);
    expect(sheet.getCell('F7').value).toEqual({ formula: 'D4+Rates!A1', result: 3 });
    expect(sheet.getCell('E4').style).toMatchObject({
      numFmt: '#,##0.00',
      font: { name: 'Arial', size: 12, bold: true, color: { argb: 'FFFF0000' } },
      fill: { fgColor: { argb: 'FFFFFF00' } },
      border: { bottom: { style: 'double' } },
      alignment: { horizontal: 'center' },
    });
    expect([pixelsOf(sheet, 1), sheet.getRow(2).height, sheet.model.merges]).toEqual([140, 30, ['B2:F2']]);
    expect(sheet.views[0]).toMatchObject({ state: 'frozen', ySplit: 3 });
    expect(sheet.getCell('B5').hyperlink).toBe('https://example.com/tea');
    expect(book.definedNames.model).toEqual([{ name: 'Rate', ranges: ['Rates!$A$1'] }]);
    expect([book.creator, book.worksheets[1].state]).toEqual(['Ada', 'hidden']);
    expect(report).toMatchObject({
      rows: 7,
      sheets: [
        { name: 'Sales', rows: 6 },
        { name: 'Rates', rows: 1 },
      ],
      warnings: [],
    });
  });

  test('formulas of every kind read back as they were written', async () => {
    const formulas = [
      ...['-A1^2+(B1-C1)*3%', 'A1-(B1-C1)', 'IF(A1>=1,"a""b",)', 'CHOOSE(A1,1.5,TRUE,#N/A)', 'SUM(A:A,$2:$3,(A1,B2))'],
      ...["'My data'!$A1&A$2", "SUM('My data'!A1:B2)", 'SUM({1,2;"x",FALSE})', 'ROUND(PI(),2)<>A1:B2 B1:C3'],
    ];
    const book = new Workbook();
    const sheet = book.addSheet('Formulas');
    book.addSheet('My data');
    for (const [i, text] of formulas.entries()) sheet.write(i + 5, 5, formula(text));
    const path = file(`formulas.${format}`);
    await book.save(path);
    expect((await firstSheet(path)).rows.map(([cell]) => cell.formula)).toEqual(formulas);
  });
});

test('CSV gets values, dates as dates, and the guard on text', async () => {
  const path = file('out.csv');
  await expect(convertWorkbook(sample).save(path)).rejects.toThrow(/one sheet.*"Sales", "Rates"/);
  expect(existsSync(path)).toBe(false);
  await convertWorkbook(sample, { sheets: 'Sales' }).trim().save(path);
  expect(readFileSync(path, 'utf8').split('\r\n').slice(1, 3)).toEqual([
    'Item,Day,Cost,Price,Double',
    "'=cmd,2024-03-01,1,10,20",
  ]);
});

test('CSV arrives typed and fitted, and its text stays text', async () => {
  const long = 'x'.repeat(40_000);
  const { sheet, book } = await saved(convertWorkbook(csv(`zip,at,note\n007,2024-03-10 02:30:00,=1+1\n12,,${long}\n`)));
  expect(valuesOf(sheet)[1]).toEqual(['007', utc('2024-03-10T02:30'), '=1+1']);
  expect(pixelsOf(sheet, 1)).toBeGreaterThan(120);
  expect(
    valuesOf(book.getWorksheet('Long text'))
      .slice(1)
      .map((row) => row[3])
      .join(''),
  ).toBe(long);
});

test('what is not carried over is reported, and refused under strict', async () => {
  const source = new ExcelJS.Workbook();
  const sheet = source.addWorksheet('A');
  sheet.getCell('A1').value = { formula: '[1]Other!A1', result: 5 };
  sheet.getCell('A1').note = 'A note';
  sheet.getCell('A2').dataValidation = { type: 'list', formulae: ['"a,b"'] };
  const bytes = await source.xlsx.writeBuffer();
  const { messages, sheet: copy } = await saved(convertWorkbook(bytes));
  expect(messages).toEqual(['data validations', 'comments', 'formula'].map((what) => expect.stringContaining(what)));
  expect(copy.getCell('A1').value).toBe(5);
  await expect(convertWorkbook(bytes).save(file('strict.xlsx'), { strict: true })).rejects.toMatchObject({
    code: 'DATA_LOSS',
  });
});

test('a gradient that becomes a solid fill, and a formula that stops spilling, are reported', async () => {
  const source = new ExcelJS.Workbook();
  const stops = [0, 1].map((position) => ({ position, color: { argb: `FF${position}0FF00` } }));
  const cell = source.addWorksheet('A').getCell('A1');
  Object.assign(cell, { value: 1, fill: { type: 'gradient', gradient: 'angle', degree: 0, stops } });
  const spilling = new Workbook();
  spilling.addSheet('B').write('A1', formula('SORT(B1:B3)'));
  const inputs = [await source.xlsx.writeBuffer(), await spilling.toBuffer()];
  expect((await saved(convertWorkbook(inputs))).messages).toEqual(
    ['gradients', 'spilling'].map((what) => expect.stringContaining(what)),
  );
});

test('widths go by the default font and the default width of the source', async () => {
  const { sheet } = await saved(
    convertWorkbook(
      await xlsxWith('', {
        'xl/styles.xml': '<styleSheet><fonts><font><sz val="12"/><name val="Calibri"/></font></fonts></styleSheet>',
        'xl/sheet.xml': `<worksheet><sheetFormatPr baseColWidth="10"/><cols><col min="1" max="1" width="20"/></cols>
      <sheetData><row><c r="B1"><v>1</v></c></row></sheetData></worksheet>`,
      }),
    ),
  );
  expect([pixelsOf(sheet, 0), pixelsOf(sheet, 1)]).toEqual([160, 88]);
});

test('a data table leaves its results, and is reported', async () => {
  const { sheet, messages } = await saved(
    convertWorkbook(await xlsxWith('<row><c><f t="dataTable" ref="A1" r1="B1"/><v>4</v></c></row>')),
  );
  expect([valuesOf(sheet), messages]).toEqual([[[4]], [expect.stringContaining('formula')]]);
});

test('rows that are stored out of order are written in order', async () => {
  const { sheet } = await saved(
    convertWorkbook(await xlsxWith('<row r="2"><c><v>2</v></c></row><row r="1"><c><v>1</v></c></row>')),
  );
  expect(valuesOf(sheet)).toEqual([[1], [2]]);
});

test('rows past the limit of XLS go on in another sheet, under the header', async () => {
  const rows =
    '<row><c t="str"><v>n</v></c></row><row r="65536"><c><v>1</v></c></row><row r="65538"><c><f>A65536</f><v>1</v></c><c><f>A65538</f><v>1</v></c></row>';
  const path = file('long.xls');
  const { warnings } = await convertWorkbook(await xlsxWith(rows), { header: 0 }).save(path);
  const { sheets } = await readWorkbook(path);
  expect(sheets.map((sheet) => [sheet.name, byAddress(sheet)])).toEqual([
    ['Data', { A1: 'n', A65536: 1 }],
    ['Data (2)', { A1: 'n', A3: 1, B3: 1 }],
  ]);
  expect(byAddress(sheets[1], 'formula')).toEqual({ B3: 'A3' });
  expect(warnings.map(({ code }) => code)).toEqual(['SHEET_CONTINUED', 'FEATURE_DROPPED']);
  await expect(convertWorkbook(await xlsxWith('<row><c r="IW1"><v>1</v></c></row>')).save(path)).rejects.toThrow(
    /256 columns/,
  );
});

describe('filters', () => {
  test('sheets are renamed along with what refers to them, even when they swap names', async () => {
    const { book, sheet } = await saved(
      convertWorkbook(sample).sheets(({ name }) => ({ name: name === 'Sales' ? 'Rates' : 'Sales' })),
    );
    expect([sheet.name, sheet.getCell('F7').formula, book.definedNames.model[0].ranges]).toEqual([
      'Rates',
      'D4+Sales!A1',
      ['Sales!$A$1'],
    ]);
  });

  test('a formula that needs a dropped sheet, also by a name, leaves its result', async () => {
    const { sheet, messages } = await saved(
      convertWorkbook(sample).sheets(({ visibility }) => visibility === 'visible'),
    );
    expect(['F4', 'F7', 'E7'].map((address) => sheet.getCell(address).value)).toEqual([
      20,
      3,
      { formula: 'SUM(E4:E6)', result: 60 },
    ]);
    expect(messages).toEqual([expect.stringContaining('name Rate'), expect.stringContaining('formula')]);
  });

  test('columns close up with their styles, merges and formulas', async () => {
    const { sheet } = await saved(
      convertWorkbook(sample).columns(
        ({ header }) =>
          header !== 'Cost' && (header !== 'Price' || { header: 'Net', width: 30, style: { font: { italic: true } } }),
      ),
    );
    expect(valuesOf(sheet)[2]).toEqual([null, 'Item', 'Day', 'Net', 'Double']);
    expect([sheet.getCell('E4').formula, sheet.getCell('E7').value, sheet.model.merges]).toEqual([
      'D4*Rate',
      3,
      ['B2:E2'],
    ]);
    expect([sheet.getCell('D4').font, pixelsOf(sheet, 3)]).toEqual([
      expect.objectContaining({ bold: true, italic: true }),
      215,
    ]);
  });

  test('rows close up, and a total over fewer rows has no stale result', async () => {
    const seen = [];
    const { sheet } = await saved(
      convertWorkbook(sample).rows(
        ({ values }) => seen.push(values.Item) && (values.Item === 'Café' ? { height: 40 } : values.Item !== '=cmd'),
      ),
    );
    expect(seen).toEqual(['=cmd', 'Tea', 'Café', 'Total']);
    expect([sheet.getCell('B4').hyperlink, sheet.getRow(5).height]).toEqual(['https://example.com/tea', 40]);
    expect([sheet.getCell('F4').value, sheet.getCell('E6').value]).toEqual([
      { formula: 'E4*Rate', result: 40 },
      { formula: 'SUM(E4:E5)' },
    ]);
  });

  test('cells change and keep their style', async () => {
    const changes = {
      E4: { value: '=not a formula' },
      D4: false,
      D5: { formula: '=D6+1' },
      D6: { value: utc('2024-05-06T00:00') },
      F4: { style: { fill: 'red' } },
    };
    const { sheet } = await saved(convertWorkbook(sample).cells(({ cell }) => changes[cell.address]));
    expect(['E4', 'D4', 'D5', 'D6'].map((address) => sheet.getCell(address).value)).toEqual([
      '=not a formula',
      null,
      { formula: 'D6+1' },
      utc('2024-05-06T00:00'),
    ]);
    expect([sheet.getCell('E4').font.bold, sheet.getCell('F4').formula, sheet.getCell('F4').fill.fgColor]).toEqual([
      true,
      'E4*Rate',
      { argb: 'FFFF0000' },
    ]);
  });

  test('trim moves everything to A1', async () => {
    const { sheet } = await saved(convertWorkbook(sample).trim());
    expect([sheet.getCell('A1').value, sheet.model.merges, pixelsOf(sheet, 0), sheet.views[0].ySplit]).toEqual([
      'First quarter',
      ['A1:E1'],
      140,
      2,
    ]);
    expect(sheet.getCell('D6').value).toEqual({ formula: 'SUM(D3:D5)', result: 60 });
  });

  test('a table follows its columns, and a second of its name is renamed', async () => {
    const path = file('table.xlsx');
    await exportRows([{ a: 1, b: 2, c: 3 }], path, { sheet: 'T', computed: [{ header: 'sum', formula: '[@a]+[@c]' }] });
    const plain = await saved(convertWorkbook([path, path]));
    expect(
      plain.book.worksheets.map((sheet) => [sheet.name, Object.keys(sheet.tables), sheet.getCell('D2').formula]),
    ).toEqual([
      ['T', ['T'], '$A2+$C2'],
      ['T (2)', ['T_2'], '$A2+$C2'],
    ]);
    const { sheet } = await saved(
      convertWorkbook(path).columns(({ header }) => header !== 'b' && { header: header.toUpperCase() }),
    );
    expect([sheet.tables.T.table.columns.map(({ name }) => name), sheet.getCell('C2').formula]).toEqual([
      ['A', 'C', 'SUM'],
      '$A2+$B2',
    ]);
  });

  test('join stacks files under one header, matching columns by name', async () => {
    const { book, sheet } = await saved(
      convertWorkbook([csv('Price,Item,Shop\n5,Jam,North\n'), sample])
        .sheets(({ name }) => name !== 'Rates')
        .join('All'),
    );
    expect(book.worksheets.map(({ name }) => name)).toEqual(['All']);
    expect(valuesOf(sheet).slice(0, 3)).toEqual([
      ['Price', 'Item', 'Shop', 'Day', 'Cost', 'Double'],
      [5, 'Jam', 'North', null, null, null],
      [10, '=cmd', null, utc('2024-03-01T00:00'), 1, 20],
    ]);
    expect([sheet.getCell('A3').font.bold, sheet.getCell('A6').value]).toEqual([
      true,
      { formula: 'SUM(A3:A5)', result: 60 },
    ]);
  });

  test('split writes a file for each sheet, and makes a hidden one visible', async () => {
    const paths = { Sales: file('sales.xlsx'), Rates: file('rates.xlsx') };
    const reports = await convertWorkbook(sample).split(({ name }) => paths[name]);
    expect(reports.map((report) => [report.file, report.rows])).toEqual([
      [paths.Sales, 6],
      [paths.Rates, 1],
    ]);
    expect((await openBook(paths.Sales)).worksheets[0].getCell('E4').font.bold).toBe(true);
    expect((await openBook(paths.Rates)).worksheets.map(({ name, state }) => [name, state])).toEqual([
      ['Rates', 'visible'],
    ]);
  });

  test.each([
    ['throws', () => JSON.parse('{'), { code: 'CALLBACK_FAILED', sheet: 'Sales', row: 3 }],
    ['is async', async () => true, { code: 'INVALID_OPTION', message: expect.stringContaining('promise') }],
    ['misspells a change', () => ({ heigth: 1 }), { message: expect.stringContaining('Did you mean "height"') }],
  ])('a callback that %s leaves no file', async (_, filter, error) => {
    const path = file('failed.xlsx');
    await expect(convertWorkbook(sample).rows(filter).save(path)).rejects.toMatchObject(error);
    expect(existsSync(path)).toBe(false);
  });
});
