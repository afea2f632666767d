import { describe, expect, test } from 'vitest';
import { convertWorkbook, readWorkbook } from '../../packages/rowcast/read.js';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { byAddress, firstSheet, relationships, utc, xlsxWith } from '../support/reading.js';

const file = tempFiles();
const xmlWith = (rows: string, name = 'S') =>
  Buffer.from(`<Workbook><Worksheet ss:Name="${name}"><Table>${rows}</Table></Worksheet></Workbook>`);
const data = (text: string) => `<Data ss:Type="String">${text}</Data>`;
const XML_ROW = `<Row><Cell>${data('a')}</Cell></Row>`;
const XLSX_ROW = '<row r="1"><c t="str"><v>a</v></c></row>';

test("HTML's entities are read in text, in attributes and in the parts of XLSX", async () => {
  const xml = await firstSheet(
    xmlWith(`<Row><Cell>${data('&euro;&nbsp;&check; &amp;eacute;')}</Cell></Row>`, 'Caf&eacute;'),
  );
  expect([xml.name, byAddress(xml)]).toEqual(['Café', { A1: '€\u00a0✓ &eacute;' }]);
  const xlsx = await firstSheet(
    await xlsxWith('<row><c t="str"><v>&copy;</v></c></row>', {
      'xl/workbook.xml': '<workbook><sheets><sheet name="Caf&eacute; &amp; bar" r:id="rId1"/></sheets></workbook>',
    }),
  );
  expect([xlsx.name, byAddress(xlsx)]).toEqual(['Café & bar', { A1: '©' }]);
});

describe('a fault that loses no value is a warning', () => {
  test.each([
    [
      'a bare ampersand in XML',
      () => xmlWith(`<Row><Cell>${data('AT&T & ?a=1&copy=2')}</Cell></Row>`),
      'AT&T & ?a=1&copy=2',
    ],
    ['a bare ampersand in XLSX', () => xlsxWith('<row><c t="str"><v>AT&T</v></c></row>'), 'AT&T'],
    ['a negative span', () => xmlWith(`<Row><Cell ss:MergeAcross="-1">${data('a')}</Cell></Row>`), 'a'],
    ['an empty cell that goes back', () => xmlWith(`<Row><Cell>${data('a')}</Cell><Cell ss:Index="1"/></Row>`), 'a'],
    ['an empty row that goes back', () => xmlWith(`${XML_ROW}<Row ss:Index="1"><Cell/></Row>`), 'a'],
    ['an empty row 0', () => xlsxWith(`<row r="0"><c/></row>${XLSX_ROW}`), 'a'],
    ['an empty row past the last', () => xlsxWith(`${XLSX_ROW}<row r="1048577" hidden="1"/>`), 'a'],
    ['an empty cell past the last', () => xlsxWith('<row><c r="XFE1"/><c t="str"><v>a</v></c></row>'), 'a'],
    ['a broken theme', () => xlsxWith(XLSX_ROW, { 'xl/theme.xml': '<theme><a></theme>' }), 'a'],
    ['a repeated attribute', () => xlsxWith(XLSX_ROW, { 'xl/styles.xml': '<styleSheet a="1" a="1"/>' }), 'a'],
  ])('%s', async (_, make, A1) => {
    const input = await make();
    const { sheets, warnings } = await readWorkbook(input);
    expect([byAddress(sheets[0]), warnings]).toEqual([{ A1 }, [expect.objectContaining({ code: 'FILE_ODDITY' })]]);
    const [converted, saved] = [file('converted.xls'), file('saved.xls')];
    const reports = [await convertWorkbook(input).save(converted), await (await Workbook.open(input)).save(saved)];
    for (const report of reports) expect(report.warnings).toMatchObject([{ code: 'FILE_ODDITY' }]);
    for (const path of [converted, saved]) expect(byAddress(await firstSheet(path))).toEqual({ A1 });
  });

  test('a broken table, when the sheet is converted', async () => {
    const parts = { 'xl/_rels/sheet.xml.rels': relationships(['table', 'table.xml']), 'xl/table.xml': '<table' };
    const { warnings } = await convertWorkbook(await xlsxWith(XLSX_ROW, parts)).save(file('out.xlsx'));
    expect(warnings.map(({ code }) => code)).toEqual(['FILE_ODDITY', 'FEATURE_DROPPED']);
  });
});

test.each([
  ['an unknown entity', () => xmlWith(`<Row><Cell>${data('&constructor;')}</Cell></Row>`)],
  ['a value in a cell that goes back', () => xmlWith(`<Row><Cell/><Cell ss:Index="1">${data('a')}</Cell></Row>`)],
  ['a value in a row that goes back', () => xmlWith(`${XML_ROW}<Row ss:Index="1"><Cell>${data('b')}</Cell></Row>`)],
  ['a value in row 0', () => xlsxWith('<row r="0"><c><v>1</v></c></row>')],
  ['a value past the last column', () => xlsxWith('<row><c r="XFE1"><v>1</v></c></row>')],
  ['broken styles, which tell dates from numbers', () => xlsxWith(XLSX_ROW, { 'xl/styles.xml': '<styleSheet>' })],
])('%s is an error', async (_, make) => {
  await expect(readWorkbook(await make())).rejects.toMatchObject({ code: 'DAMAGED_FILE' });
});

test("every locale's built-in date formats are dates, and those that may be times are so below 1", async () => {
  const either = [34, 35, 52, 53, 55, 56];
  const ids = [...either, 14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81];
  const row = (list: number[], value: number) =>
    `<row>${list.map((_, i) => `<c s="${i}"><v>${value}</v></c>`).join('')}</row>`;
  const styles = `<styleSheet><cellXfs>${ids.map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`;
  const { rows } = await firstSheet(await xlsxWith(row(ids, 45365) + row(either, 0.75), { 'xl/styles.xml': styles }));
  expect(rows[0].map(({ value }) => value)).toEqual(ids.map(() => utc('2024-03-14T00:00')));
  expect(rows[1].map(({ type, text }) => [type, text])).toEqual(either.map(() => ['time', '18:00:00']));
});
