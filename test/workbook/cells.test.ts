import Decimal from 'decimal.js';
import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { formula, link, richText, typed } from '../../packages/rowcast/workbook.js';
import { hasLibreOffice, hasPython, python } from '../support/outside-tools.js';
import { FORMATS, samples, valuesOf } from './outside.js';

describe.runIf(hasPython() && hasLibreOffice())('cells', () => {
  const sample = samples();
  const codes = (file) => file.report.warnings.map(({ code, column }) => `${code} ${column}`);

  const kinds = sample((workbook) =>
    workbook
      .addSheet()
      .writeColumn('A1', [
        1.5,
        -0,
        42n,
        new Decimal('12.50'),
        'Grüße 日本語 😀',
        '=1+1',
        'https://example.com',
        ' x ',
        true,
      ])
      .write(0, 1, new Date('2024-03-10T00:00:00Z'))
      .write('B2', new Date('2024-03-10T13:30:15Z'))
      .write('B3', typed('2024-03-10T15:30:00+02:00', 'date'))
      .write('B4', typed('13:30', 'time'))
      .write('B5', typed('100:30:00', 'time'))
      .write('B6', typed(0.25, 'time'))
      .writeColumn('C1', [typed('12.50', 'number'), typed(7, 'text'), typed('FALSE', 'boolean'), Buffer.from([0, 255])])
      .write('D1', typed('#N/A', 'error'))
      .write('D2', null, { fill: 'red' }),
  );

  it.each(FORMATS)('keeps numbers and text as they are, and never sniffs text, in %s', (format) => {
    const { sheet, report } = kinds(format);
    expect(valuesOf(sheet, 'stored')).toMatchObject({
      ...{ A1: 1.5, A2: 0, A3: 42, A4: 12.5, A5: 'Grüße 日本語 😀', A6: '=1+1', A7: 'https://example.com', A8: ' x ' },
      ...{ C1: 12.5, C2: '7', C4: '0x00FF' },
    });
    expect(sheet.cells.A6.type).toBe('s');
    expect(sheet.cells.A7.link).toBeNull();
    expect(report).toMatchObject({ rows: 9, warnings: [] });
  });

  it.each(FORMATS)('writes dates and times with a default format, in %s', (format) => {
    const { sheet } = kinds(format);
    expect(valuesOf(sheet)).toMatchObject({
      B1: '2024-03-10T00:00:00',
      B2: '2024-03-10T13:30:15',
      B3: '2024-03-10T13:30:00',
      B4: '13:30:00',
      B5: { seconds: 100.5 * 3600 },
      B6: '06:00:00',
    });
    expect(sheet.cells.B1.format.replaceAll('\\', '')).toBe('yyyy-mm-dd');
    expect(sheet.cells.B2.format.replaceAll('\\', '')).toBe('yyyy-mm-dd hh:mm:ss');
  });

  it('widens a column whose dates would show as ####', () => {
    expect(Object.keys(kinds().sheet.columns)).toEqual(['B']);
    expect(kinds().sheet.columns.B.width).toBeGreaterThan(17);
  });

  it('writes booleans, error values and styled blanks', async () => {
    expect(kinds().sheet.cells).toMatchObject({
      A9: { type: 'b', value: true },
      C3: { type: 'b', value: false },
      D1: { type: 'e', value: '#N/A' },
      D2: { value: null, fill: { fgColor: 'FF0000' } },
    });
    const script = `import json, sys, xlrd
sheet = xlrd.open_workbook(sys.argv[1], formatting_info=True).sheet_by_index(0)
print(json.dumps([[sheet.cell(*at).ctype, sheet.cell(*at).value] for at in [(8, 0), (0, 3), (1, 3)]]))`;
    expect(await python(script, kinds('xls').path)).toEqual([
      [4, 1],
      [5, 0x2a],
      [6, ''],
    ]);
    expect(kinds('xml').sheet.cells.D2.fill.fgColor).toBe('FF0000');
  });

  const blocks = sample(
    (workbook) =>
      workbook
        .addSheet()
        .write('C5', 'last')
        .writeRows('A1', [
          [1, 2, 3],
          [4, 5],
        ])
        .writeRow(0, 0, [undefined, null, 'c'])
        .appendRow(['next'])
        .appendRow([])
        .appendRows(new Set([['x'], new Set(['y', 'z'])])),
    ['xlsx'],
  );

  it('takes cells in any order, where undefined leaves a cell and null empties it', () => {
    expect(valuesOf(blocks().sheet)).toEqual({
      A1: 1,
      C1: 'c',
      A2: 4,
      B2: 5,
      C5: 'last',
      A6: 'next',
      A8: 'x',
      A9: 'y',
      B9: 'z',
    });
  });

  const zoned = sample(
    (workbook) =>
      workbook.addSheet().writeRow('A1', [new Date('2024-07-01T22:00:00Z'), typed('2024-07-01 22:00', 'date')]),
    ['xlsx'],
    { timeZone: 'Europe/Berlin', formats: { date: 'dd.mm.yyyy' } },
  );

  it("shows instants in the workbook's zone and format, and clock times as they are", () => {
    expect(zoned().sheet.cells).toMatchObject({
      A1: { value: '2024-07-02T00:00:00', format: 'dd.mm.yyyy' },
      B1: { value: '2024-07-01T22:00:00' },
    });
  });

  const long = `${'é'.repeat(32_766)}😀tail`;
  const awkward = (workbook) =>
    workbook
      .addSheet('Odd')
      .writeRow('A1', [
        9007199254740993n,
        new Decimal('0.12345678901234567'),
        Number.NaN,
        new Date('1899-12-31T00:00:00Z'),
      ])
      .writeRow('E1', [typed('12:00:00.0009', 'time'), long]);
  const unfit = sample(awkward);
  const rounded = sample(awkward, ['xlsx'], { longNumbers: 'number', longText: 'truncate' });

  it.each(FORMATS)('reports what no cell can hold, and loses none of it, in %s', (format) => {
    const file = unfit(format);
    expect(valuesOf(file.sheet)).toEqual({
      A1: '9007199254740993',
      B1: 0.123456789012346,
      C1: 'NaN',
      D1: '1899-12-31T00:00:00.000Z',
      E1: '12:00:00',
      F1: 'é'.repeat(32_766),
    });
    expect(valuesOf(file.sheets[1])).toMatchObject({ A3: 'Odd', B3: 'F1', C3: 2, D3: '😀tail' });
    expect(codes(file).slice(0, 6)).toEqual([
      'LONG_NUMBERS_AS_TEXT A',
      'NUMBER_ROUNDED B',
      'VALUE_AS_TEXT C',
      'VALUE_AS_TEXT D',
      'TIME_CUT E',
      'TEXT_OVERFLOWED F',
    ]);
  });

  it('rounds long numbers and cuts long text on request', () => {
    expect(rounded().sheet.cells.A1.value).toBe(9007199254740990);
    expect(rounded().sheets).toHaveLength(1);
    expect(codes(rounded())).toEqual(expect.arrayContaining(['NUMBER_ROUNDED A', 'TEXT_TRUNCATED F']));
  });

  const rich = sample((workbook) =>
    workbook.addSheet().write('A1', richText('Due ', { text: 'today', font: { bold: true, color: 'red' } })),
  );

  it('writes rich text in XML', () => {
    expect(rich('xml').sheet.cells.A1.value).toBe('Due today');
    expect(rich('xml').text).toContain('<B><Font html:Color="#FF0000">today</Font></B>');
  });

  it.each(['xlsx', 'xls'])('writes rich text in %s', async (format) => {
    const book = await new ExcelJS.Workbook().xlsx.readFile(rich(format).readPath);
    expect(book.worksheets[0].getCell('A1').value).toMatchObject({
      richText: [{ text: 'Due ' }, { text: 'today', font: { bold: true, color: { argb: 'FFFF0000' } } }],
    });
  });

  class Money {
    constructor(readonly cents: number) {}
  }
  const converted = sample(
    (workbook) => workbook.addSheet().writeRow('A1', [new Money(1250), new Money(0), 5], { font: { bold: true } }),
    ['xlsx'],
    {
      converters: [
        {
          type: Money,
          convert: ({ cents }: Money) => (cents ? { value: cents / 100, style: { numberFormat: '0.00' } } : null),
        },
      ],
    },
  );

  it("converts users' own classes", () => {
    expect(Object.keys(converted().sheet.cells)).toEqual(['A1', 'C1']);
    expect(converted().sheet.cells.A1).toMatchObject({ value: 12.5, format: '0.00', font: { b: true } });
  });

  const formulas = sample((workbook) => {
    const sheet = workbook.addSheet('My data').writeRows('A1', [
      [1, 10],
      [2, 20],
    ]);
    sheet
      .write('C1', formula('=SUM(A1:B1)', { result: 11 }))
      .write('C2', formula('SUM(RC[-2]:RC[-1])*R1C1', { notation: 'R1C1' }));
    sheet.write('D1', formula('A1/0', { result: typed('#DIV/0!', 'error') }));
    sheet.write('D2', formula('DATE(2024,3,10)', { result: new Date('2024-03-10') }));
    sheet
      .write('E1', formula('A1:A2*B1:B2', { array: 'E1:E2' }))
      .write('F1', formula('SUM(A1:A2*B1:B2)', { array: true }));
    workbook.defineName('Rate', 0.5).defineName('Tens', 'My data!B1:B2');
    sheet.defineName('Ones', 'A1:A2').write('G1', formula('SUM(Tens)*Rate+SUM(Ones)'));
  });
  const newer = sample((workbook) => workbook.addSheet().write('A1', formula('IFS(B1>0,1,TRUE,2)')), ['xlsx']);

  it('stores formulas with their results, and none where it is unknown', () => {
    expect(formulas().sheet.cells).toMatchObject({
      C1: { value: '=SUM(A1:B1)', stored: 11 },
      C2: { value: '=SUM(A2:B2)*$A$1', stored: null },
      D1: { stored: '#DIV/0!' },
      D2: { stored: '2024-03-10T00:00:00', format: 'yyyy-mm-dd' },
    });
    expect(formulas().sheet.arrays).toEqual({ E1: 'E1:E2', F1: 'F1' });
    expect(formulas().calculation.fullCalcOnLoad).toBe(true);
    expect(newer().sheet.cells.A1.value).toBe('=_xlfn.IFS(B1>0,1,TRUE,2)');
  });

  it.each(['xls', 'xml'])('gives formulas and names that LibreOffice can calculate, in %s', (format) => {
    expect(valuesOf(formulas(format).sheet, 'stored')).toMatchObject({ C1: 11, C2: 22, E1: 10, G1: 18 });
  });

  it('writes array formulas in XLS and XML', () => {
    expect(valuesOf(formulas('xls').sheet, 'stored')).toMatchObject({ E2: 40, F1: 50 });
    expect(formulas('xml').text.match(/ArrayRange="[^"]*"/g)).toEqual(['ArrayRange="RC:R[1]C"', 'ArrayRange="RC"']);
  });

  it.each(FORMATS)('defines absolute names for the workbook and for a sheet, in %s', (format) => {
    const { Rate, Tens, Ones, 'My data!Ones': local = Ones } = formulas(format).names;
    expect([Rate, Tens, local]).toEqual(['0.5', "'My data'!$B$1:$B$2", "'My data'!$A$1:$A$2"]);
  });

  const MEANINGS = [
    ["='My data'!$A1", "'My data'!$A1"],
    ['Data!A1-Data!A2', 'Data!$A$1-Data!$A$2'],
    ['=-Data!A1', '-Data!$A$1'],
    ['"Data!A1"', '"Data!A1"'],
    [true, 'TRUE'],
  ] as const;
  const named = sample(
    (workbook) => {
      for (const name of ['Data', 'My data']) workbook.addSheet(name);
      for (const [index, [meaning]] of MEANINGS.entries()) workbook.defineName(`name_${index}`, meaning);
    },
    ['xlsx'],
  );

  it('takes a formula or a constant for a name, and fixes the ranges that have no $', () => {
    expect(Object.values(named().names)).toEqual(MEANINGS.map(([, stored]) => stored));
  });

  const links = sample((workbook) => {
    workbook
      .addSheet()
      .writeColumn('A1', [
        link('https://example.com/a b?q=%20&x=100%', { text: 'Web', tip: 'Opens the site' }),
        link('mailto:ann@example.com'),
        link('ftp://example.com/file', { text: 7 }),
        link('#My data!B2', { text: formula('1+1') }),
        link('../plan.xlsx#Data!A1'),
        link('\\\\server\\share\\C# notes.xlsx'),
        link('https://example.com/gone'),
      ]);
    workbook.sheet(0).write('A7', 'plain');
    workbook.addSheet('My data');
  });

  it('links any cell, and escapes a URL once', () => {
    expect(links().sheet.cells).toMatchObject({
      A1: { value: 'Web', link: { target: 'https://example.com/a%20b?q=%20&x=100%25', tooltip: 'Opens the site' } },
      A2: { value: 'ann@example.com', link: { target: 'mailto:ann@example.com' } },
      A3: { value: 7, link: { target: 'ftp://example.com/file' } },
      A4: { value: '=1+1', link: { location: "'My data'!B2" } },
      A5: { link: { target: '../plan.xlsx', location: 'Data!A1' } },
      A6: { link: { target: expect.stringMatching(/server.share.C(#|%23)( |%20)notes\.xlsx$/), location: null } },
      A7: { value: 'plain', link: null, font: { u: null } },
    });
    expect(links().sheet.cells.A1.font).toMatchObject({ u: 'single', color: '0563C1' });
  });

  it('links cells in XLS', async () => {
    const script = `import json, sys, xlrd
print(json.dumps([[h.frowx, h.type, str(h.url_or_path), h.textmark, h.quicktip] for h in xlrd.open_workbook(sys.argv[1]).sheet_by_index(0).hyperlink_list]))`;
    const found = await python(script, links('xls').path);
    expect(found.map(([, type]) => type)).toEqual(['url', 'url', 'url', 'workbook', 'local file', 'unc']);
    expect(found[0]).toEqual([0, 'url', 'https://example.com/a%20b?q=%20&x=100%25', null, 'Opens the site']);
    expect(found[3][3]).toBe("'My data'!B2");
  });

  it('links cells in XML', () => {
    expect(links('xml').text.match(/(?<=ss:HRef=")[^"]*/g)).toEqual([
      'https://example.com/a%20b?q=%20&amp;x=100%25',
      'mailto:ann@example.com',
      'ftp://example.com/file',
      "#'My data'!B2",
      '../plan.xlsx#Data!A1',
      '\\\\server\\share\\C# notes.xlsx',
    ]);
  });
});
