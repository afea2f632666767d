import ExcelJS from 'exceljs';
import { describe, expect, test } from 'vitest';
import { convertWorkbook } from '../../packages/rowcast/read.js';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { keepSample, tempFiles } from '../support/files.js';
import { xlsxWith } from '../support/reading.js';

const file = tempFiles();
const FORMATS = ['xls', 'xml', 'xlsx'] as const;
const ALLOW = { sort: true, insertLinks: true, editObjects: true, selectLockedCells: false };
const FORM = {
  active: true,
  firstVisible: true,
  selection: 'B3:C4',
  protection: { allow: ALLOW },
  print: {
    orientation: 'landscape',
    paper: 'a4',
    margins: { top: 1.5, left: 0.25, footer: 0.4 },
    centerHorizontally: true,
    centerVertically: true,
    header: {
      left: ['R', '&', 'D'],
      right: [{ text: 'Draft', font: { name: 'Arial', size: 14, bold: true, color: '#FF0000' } }],
    },
    footer: { center: [{ field: 'page' }, ' of ', { field: 'pages', font: { underline: 'double' } }] },
    repeatRows: '2:2',
    repeatColumns: 'B:B',
    gridlines: true,
    headings: true,
    area: 'B2:D9',
    pageOrder: 'overThenDown',
    fitToPages: { wide: 1, tall: 0 },
    firstPageNumber: 7,
    rowBreaks: [4, 6],
    columnBreaks: [2],
  },
} as const;
const LISTS = { print: { scale: 80 } };

function form(format, settings: object = FORM) {
  const book = new Workbook();
  book.addSheet('Lists', LISTS).write('A1', 1);
  const sheet = book.addSheet('Form', settings);
  for (let row = 2; row <= 9; row++) sheet.writeRow(`B${row}`, row === 2 ? ['a', 'b', 'c'] : [row, row, row]);
  return book.toBuffer({ format });
}

const settingsIn = async (input) => (await Workbook.open(input)).sheets.map(({ settings }) => settings);
const messages = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

describe.each(FORMATS)('the settings of %s', (from) => {
  test.each(FORMATS)('are kept when it is saved or converted as %s', async (to) => {
    const [bytes, saved, converted] = [await form(from), file(`saved.${to}`), file(`converted.${to}`)];
    const book = await Workbook.open(bytes);
    book.sheet('Lists').write('A1', 3);
    expect((await book.save(saved)).warnings).toEqual([]);
    expect((await convertWorkbook(bytes).save(converted)).warnings).toEqual([]);
    expect([await settingsIn(saved), await settingsIn(converted)]).toEqual([
      [LISTS, FORM],
      [LISTS, FORM],
    ]);
    if (to !== 'xls') keepSample(converted);
  });

  test('do not keep the active sheet from being hidden', async () => {
    const book = await Workbook.open(await form(from));
    book.sheet('Form').set({ visibility: 'hidden', print: { scale: 50 } });
    const [lists, hidden] = await settingsIn(await book.toBuffer({ format: from }));
    expect([lists.active, hidden.active, hidden.print]).toEqual([
      true,
      undefined,
      { ...FORM.print, fitToPages: undefined, scale: 50 },
    ]);
  });
});

test("exceljs's settings come back from XLS", async () => {
  const source = new ExcelJS.Workbook();
  const pageSetup = {
    orientation: 'landscape',
    paperSize: 8,
    scale: 75,
    printArea: 'A1:C5',
    printTitlesRow: '1:2',
  } as const;
  const sheet = source.addWorksheet('S', { pageSetup, headerFooter: { oddFooter: '&L&Bnote&B 1&R&[Page]' } });
  sheet.properties.defaultColWidth = 30;
  sheet.getCell('A1').value = 1;
  const xls = await (await Workbook.open(Buffer.from(await source.xlsx.writeBuffer()))).toBuffer({ format: 'xls' });
  const [back] = (await new ExcelJS.Workbook().xlsx.load(await (await Workbook.open(xls)).toBuffer())).worksheets;
  expect(back.pageSetup).toMatchObject(pageSetup);
  expect(back.headerFooter.oddFooter).toBe('&L&"-,Bold"note&"-,Regular" 1&R&P');
  expect(back.getColumn(1).width).toBeCloseTo(30, 0);
});

test("a sheet's password is kept as its hash, and reported where the format has none", async () => {
  const book = await Workbook.open(await form('xls', { protection: { password: 'password' } }));
  // The hash that Excel gives this password.
  const protection = { passwordHash: 0x83af };
  for (const format of ['xls', 'xlsx'] as const)
    expect((await settingsIn(await book.toBuffer({ format })))[1]).toEqual({ protection });
  expect(messages(await book.save(file('form.xml')))).toMatch(/cannot hold a password/);
});

test('print ranges and breaks follow the cells of a conversion', async () => {
  const path = file('moved.xlsx');
  const conversion = convertWorkbook(await form('xls'), { sheets: 'Form' });
  await conversion
    .rows(({ values }) => values.a !== 5)
    .trim()
    .save(path);
  expect((await settingsIn(path))[0].print).toMatchObject({
    area: 'A1:C7',
    repeatRows: '1:1',
    repeatColumns: 'A:A',
    rowBreaks: [3, 4],
    columnBreaks: [1],
  });
  const joined = await convertWorkbook([await form('xls'), await form('xml')], { sheets: 'Form' })
    .join()
    .save(path);
  expect([(await settingsIn(path))[0].print.area, messages(joined)]).toEqual([
    undefined,
    expect.stringMatching(/print areas/),
  ]);
});

test('CSV does not report the settings that any file has', async () => {
  const bytes = await form('xls', { active: true, selection: 'C3', print: { paper: 'a4', margins: { top: 2 } } });
  const report = await convertWorkbook(bytes, { sheets: 'Form' }).save(file('form.csv'), { strict: true });
  expect(report.warnings).toEqual([]);
});

test('each kind of setting that no writer holds is reported', async () => {
  const bytes = await xlsxWith('', {
    'xl/workbook.xml': `<workbook><fileSharing readOnlyRecommended="1"/><workbookProtection lockStructure="1"/>
      <sheets><sheet name="Data" r:id="rId1"/></sheets><calcPr calcMode="manual"/>
      <definedNames><definedName name="_xlnm.Print_Area" localSheetId="0">Data!A1:B2,Data!D1</definedName></definedNames></workbook>`,
    'xl/sheet.xml': `<worksheet><sheetViews><sheetView showFormulas="1"><pane xSplit="900"/></sheetView></sheetViews><sheetData/>
      <sheetProtection sheet="1" hashValue="AA=="/><pageSetup draft="1" scale="5"/>
      <headerFooter differentFirst="1"><oddHeader>&amp;G</oddHeader></headerFooter></worksheet>`,
  });
  const text = messages(await (await Workbook.open(bytes)).save(file('out.xls')));
  const kinds = [
    'read-only',
    'structure',
    'calculation',
    'several ranges',
    'shown formulas',
    'split panes',
    'sheet passwords',
    'draft',
    'standard choices',
    'first or even',
    'pictures',
  ];
  expect(kinds.filter((kind) => !text.includes(kind))).toEqual([]);
});

test('XML keeps its notes and a tall default row', async () => {
  const note = '<Comment>\n<Data><B>Ann:</B> check<Font>&#10;this</Font></Data>\n</Comment>';
  const xml = Buffer.from(`<Workbook><Worksheet ss:Name="S"><Table ss:DefaultRowHeight="30"><Row ss:Index="2">
    <Cell ss:Index="2"><Data ss:Type="Number">1</Data>${note}</Cell></Row></Table></Worksheet></Workbook>`);
  const path = file('noted.xlsx');
  const again = await (await Workbook.open(xml)).toBuffer({ format: 'xml' });
  expect((await convertWorkbook(again).trim().save(path)).warnings).toEqual([]);
  const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(path)).worksheets;
  expect([sheet.getCell('A1').value, sheet.getRow(1).height]).toEqual([1, 30]);
  expect(JSON.stringify(sheet.getCell('A1').note)).toContain('"Ann: check\\nthis"');
});
