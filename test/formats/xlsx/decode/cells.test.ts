import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { readWorkbook } from '../../../../packages/rowcast/read.js';
import { byAddress, firstSheet, relationships, utc, xlsxWith, zipped } from '../../../support/reading.js';

const formats = (...codes) => ({
  'xl/styles.xml':
    `<styleSheet><numFmts>${codes.map((code, i) => `<numFmt numFmtId="${200 + i}" formatCode='${code}'/>`).join('')}</numFmts>
    <cellXfs><xf/>${codes.map((code, i) => `<xf numFmtId="${typeof code === 'number' ? code : 200 + i}"/>`).join('')}</cellXfs></styleSheet>`.replace(
      /<numFmt [^>]*'\d+'\/>/g,
      '',
    ),
});
const row = (...cells) => `<row>${cells.map(([style, value]) => `<c s="${style}"><v>${value}</v></c>`).join('')}</row>`;

test('reads what exceljs wrote, with types, formulas, formats, text and styles', async () => {
  const book = new ExcelJS.Workbook();
  book.creator = 'Ada';
  const sheet = book.addWorksheet('Mixed');
  sheet.addRow([
    1234.5,
    'a & <b>',
    true,
    utc('2024-03-10T02:30'),
    { error: '#N/A' },
    { formula: 'A1*2', result: 2469 },
  ]);
  sheet.getCell('G1').value = { richText: [{ text: 'rich ' }, { text: 'text', font: { bold: true } }] };
  sheet.getCell('D1').numFmt = 'd mmm yyyy hh:mm';
  sheet.getCell('A1').style = {
    numFmt: '#,##0.00',
    font: { name: 'Arial', size: 14, bold: true, color: { indexed: 10 } },
    fill: { type: 'pattern', pattern: 'solid', fgColor: { theme: 4, tint: 0.5999938962981048 } },
    border: { top: { style: 'thin', color: { argb: 'FF00FF00' } } },
    alignment: { horizontal: 'center', wrapText: true, textRotation: -45 },
    protection: { locked: false },
  };
  const { sheets, properties, format } = await readWorkbook(await book.xlsx.writeBuffer());
  expect([format, properties.author]).toEqual(['xlsx', 'Ada']);
  expect(sheets[0].rows[0].map(({ type, value, text }) => [type, value, text])).toEqual([
    ['number', 1234.5, '1,234.50'],
    ['text', 'a & <b>', 'a & <b>'],
    ['boolean', true, 'TRUE'],
    ['date', utc('2024-03-10T02:30'), '10 Mar 2024 02:30'],
    ['error', '#N/A', '#N/A'],
    ['number', 2469, '2469'],
    ['text', 'rich text', 'rich text'],
  ]);
  expect(sheets[0].cell('F1').formula).toBe('A1*2');
  expect(sheets[0].cell('A1').style).toEqual({
    numberFormat: '#,##0.00',
    font: { name: 'Arial', size: 14, bold: true, color: '#FF0000' },
    fill: { pattern: 'solid', color: '#B9CDE5' },
    border: { top: { style: 'thin', color: '#00FF00' } },
    alignment: { horizontal: 'center', wrap: true, rotation: -45 },
    locked: false,
  });
  expect(sheets[0].cell('B1').style).toEqual({});
});

test('counts rows and cells that have no address, under any prefix', async () => {
  const sheet = `<x:worksheet xmlns:x="u"><x:sheetData><x:row><x:c><x:v>1</x:v></x:c><x:c/><x:c><x:v>2</x:v></x:c></x:row><x:row/>
    <x:row><x:c xmlns:r="u" r="c3"><x:v>3</x:v></x:c><x:c><x:v>4</x:v></x:c></x:row><x:row><x:c r="B9"><x:v>5</x:v></x:c></x:row></x:sheetData></x:worksheet>`;
  expect(byAddress(await firstSheet(await xlsxWith('', { 'xl/sheet.xml': sheet })))).toEqual({
    A1: 1,
    C1: 2,
    C3: 3,
    D3: 4,
    B9: 5,
  });
});

test('finds parts by their relationships, whatever their case, slashes and encoding', async () => {
  const file = await zipped({
    '_rels/.rels': relationships(['officeDocument', '/Book/Main.xml']),
    'book/main.xml':
      '<workbook><sheets><sheet name="Chart" id="rId2"/><sheet name="A" state="veryHidden" id="rId1"/></sheets></workbook>',
    'book/_rels/main.xml.rels': relationships(['worksheet', '..\\my%20sheet.xml'], ['chartsheet', 'chart.xml']),
    'my sheet.xml': Buffer.from(
      '\ufeff<worksheet><sheetData><row><c t="str"><v>日本</v></c></row></sheetData></worksheet>',
      'utf16le',
    ),
  });
  const { sheets } = await readWorkbook(Buffer.concat([file, Buffer.from('\r\n')]));
  expect(sheets.map((sheet) => [sheet.name, sheet.visibility, byAddress(sheet)])).toEqual([
    ['A', 'very hidden', { A1: '日本' }],
  ]);
});

test('unescapes text once, keeps its edges and leaves phonetic runs out', async () => {
  const strings =
    '<sst><si><t> a_x000D_b_x005F_x000D_ </t></si><si/><si><r><t>東</t></r><r><t>京</t></r><rPh><t>とう</t></rPh></si></sst>';
  const cells = `${[0, 1, 2].map((i) => `<c t="s"><v>${i}</v></c>`).join('')}<c t="inlineStr"><is><t><![CDATA[<i>]]></t></is></c>`;
  const sheet = await firstSheet(await xlsxWith(`<row>${cells}</row>`, { 'xl/sharedStrings.xml': strings }));
  expect(byAddress(sheet)).toEqual({ A1: ' a\rb_x000D_ ', B1: '', C1: '東京', D1: '<i>' });
});

test('tells dates, times and numbers apart by format, and keeps a serial that is no day', async () => {
  const styles = formats(14, '[h]:mm', '0.0 "days"', 31, 'dd.mm.yyyy "г', 20);
  const cells = row(
    [1, 1],
    [1, 59],
    [1, 61],
    [1, 60],
    [1, -1],
    [1, 0.5],
    [2, 100.25],
    [3, 2],
    [4, 45000],
    [5, 45000],
    [6, 0.75],
  );
  const { rows } = await firstSheet(await xlsxWith(cells, styles));
  expect(
    rows[0].map(({ type, value }) => (type === 'date' ? value.toISOString().slice(0, 10) : `${type} ${value}`)),
  ).toEqual([
    ...['1900-01-01', '1900-02-28', '1900-03-01', 'number 60', 'number -1', 'time 0.5'],
    ...['time 100.25', 'number 2', '2023-03-15', '2023-03-15', 'time 0.75'],
  ]);
});

test('shifts the dates of the 1904 system, and not its times', async () => {
  const workbook = '<workbook><workbookPr date1904="true"/><sheets><sheet name="A" id="rId1"/></sheets></workbook>';
  const sheet = await firstSheet(
    await xlsxWith(row([1, 0], [2, 1.5]), { ...formats(14, 46), 'xl/workbook.xml': workbook }),
  );
  expect(byAddress(sheet)).toEqual({ A1: utc('1904-01-01T00:00'), B1: 1.5 });
  expect(byAddress(sheet, 'text')).toEqual({ A1: '1/1/1904', B1: '36:00:00' });
});

test('reads the ISO dates of Strict files', async () => {
  const cells = ['2024-02-29T12:00:00.250Z', '18:00:00', 'PT36H', '1492-10-12'].map(
    (text) => `<c t="d"><v>${text}</v></c>`,
  );
  const sheet = await firstSheet(await xlsxWith(`<row>${cells.join('')}</row>`));
  expect(byAddress(sheet)).toEqual({ A1: utc('2024-02-29T12:00:00.250'), B1: 0.75, C1: 1.5, D1: '1492-10-12' });
});

test('spells out shared formulas, and gives an empty text where no result is stored', async () => {
  const sheet = await firstSheet(
    await xlsxWith(`<row><c r="B1"><f t="shared" si="0" ref="B1:C2">_xlfn.CONCAT(A1,$A$1,"A1")</f><v>1</v></c></row>
      <row><c r="C2"><f t="shared" si="0"/><v>2</v></c><c><f>NOW()</f><v/></c></row>`),
  );
  expect(byAddress(sheet, 'formula')).toEqual({ B1: 'CONCAT(A1,$A$1,"A1")', C2: 'CONCAT(B2,$A$1,"A1")', D2: 'NOW()' });
  expect(sheet.cell('D2')).toMatchObject({ type: 'text', value: '' });
});

test('reads on past oddities, and reports each', async () => {
  const sheet = `<worksheet><dimension ref="A1"/><sheetData><row r="3"><c r="B3" s="9"><v>2</v></c><c r="A3"><v>1,5</v></c></row>
    <row r="1"><c><v>1</v></c></row></sheetData></worksheet>`;
  const { sheets, warnings } = await readWorkbook(
    await xlsxWith('', { 'xl/sheet.xml': sheet, 'docProps/core.xml': '<a><b></a>' }),
  );
  expect(sheets[0].rows.map((cells) => cells.map(({ value }) => value))).toEqual([[1], ['1,5', 2]]);
  expect(sheets[0].bounds).toEqual({ top: 0, left: 0, bottom: 2, right: 1 });
  expect(warnings.map(({ code, message }) => `${code} ${message}`)).toEqual(
    [/properties/, /style 9/, /"1,5"/, /out of order/, /covers A1/].map((text) =>
      expect.stringMatching(`^FILE_ODDITY .*${text.source}`),
    ),
  );
});

test('names the cell whose shared string is missing', async () => {
  const reading = readWorkbook(await xlsxWith('<row r="2"><c r="C2" t="s"><v>4</v></c></row>'));
  await expect(reading).rejects.toMatchObject({ code: 'DAMAGED_FILE', sheet: 'Data', row: 1, column: 'C' });
});
