import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readWorkbook } from '../../../../packages/rowcast/read.js';
import { byAddress, firstSheet, utc } from '../../../support/reading.js';

const document = (table, head = '') =>
  `<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">${head}
   <Worksheet ss:Name="Erste €"><Table><Row><Cell><Data ss:Type="String">é</Data></Cell></Row></Table>
   <WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
   <Worksheet ss:Name="Data"><Table>${table}</Table></Worksheet></Workbook>`;
const cell = (type, text, attributes = '') => `<Cell ${attributes}><Data ss:Type="${type}">${text}</Data></Cell>`;
const read = (table, head?) => firstSheet(Buffer.from(document(table, head)), { sheets: 'Data' });

test('places cells by index, span and merge', async () => {
  const sheet = await read(`<Row ss:Span="1"/><Row>${cell('Number', 1, 'ss:MergeAcross="2"')}${cell('Number', 2)}</Row>
    <Row ss:Index="9">${cell('Number', 3, 'ss:Index="3"')}<Cell/>${cell('Number', 4)}</Row>`);
  expect(byAddress(sheet)).toEqual({ A3: 1, D3: 2, C9: 3, E9: 4 });
});

test('reads each type, with formulas in A1 notation and without comments', async () => {
  const styles = '<Styles><Style ss:ID="t"><NumberFormat ss:Format="[h]:mm"/></Style></Styles>';
  const sheet = await read(
    `<Row>${cell('Boolean', 1)}${cell('Error', '#DIV/0!', 'ss:Formula="=RC[-1]/R2C1"')}${cell('DateTime', '2024-03-10T02:30:00.000')}
    ${cell('DateTime', '1900-01-01T06:00:00.000', 'ss:StyleID="t"')}${cell('DateTime', '1899-12-31T18:00:00.000')}
    <Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40">a <B>b<I>&#10;c</I></B> d</ss:Data><Comment><Data>no</Data></Comment></Cell></Row>`,
    styles,
  );
  expect(sheet.rows[0].map(({ type, value }) => [type, value])).toEqual([
    ['boolean', true],
    ['error', '#DIV/0!'],
    ['date', utc('2024-03-10T02:30')],
    ['time', 1.25],
    ['time', 0.75],
    ['text', 'a b\nc d'],
  ]);
  expect(sheet.cell('B1').formula).toBe('A1/$A$2');
});

test('takes a style from the parent, the row or the column', async () => {
  const styles = `<Styles><Style ss:ID="a"><Font ss:Bold="1"/><NumberFormat ss:Format="Percent"/></Style>
    <Style ss:ID="b" ss:Parent="a"><Interior ss:Color="#ffff00" ss:Pattern="Solid"/></Style></Styles>`;
  const sheet = await read(
    `<Column ss:Index="2" ss:StyleID="a"/><Row>${cell('Number', 1)}${cell('Number', 0.5)}</Row><Row ss:StyleID="b">${cell('Number', 2)}</Row>`,
    styles,
  );
  expect(byAddress(sheet, 'text')).toEqual({ A1: '1', B1: '50.00%', A2: '200.00%' });
  expect(sheet.cell('A2').style).toEqual({
    numberFormat: '0.00%',
    font: { bold: true },
    fill: { pattern: 'solid', color: '#FFFF00' },
  });
});

test.each([
  ['utf-8', true, 'UTF-8'],
  ['utf-8', false, 'utf-16'],
  ['utf-16le', true, 'UTF-16'],
  ['utf-16be', false, 'UTF-16'],
  ['windows-1252', false, 'ISO-8859-1'],
])('reads %s (mark: %s) that is declared as %s', async (encoding, addBOM, declared) => {
  const xml = `<?xml version="1.0" encoding="${declared}"?>${document(`<Row>${cell('String', 'Köln')}</Row>`)}`;
  const { sheets } = await readWorkbook(iconv.encode(xml, encoding, { addBOM }));
  expect(sheets.map((sheet) => [sheet.name, sheet.visibility, byAddress(sheet)])).toEqual([
    ['Erste €', 'hidden', { A1: 'é' }],
    ['Data', 'visible', { A1: 'Köln' }],
  ]);
});

test('refuses an undeclared code page until it is named', async () => {
  const file = iconv.encode(document(''), 'windows-1252');
  await expect(readWorkbook(file)).rejects.toThrow(/not UTF-8/);
  expect((await firstSheet(file, { encoding: 'windows-1252' })).name).toBe('Erste €');
});
