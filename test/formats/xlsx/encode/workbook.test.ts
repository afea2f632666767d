import { Readable } from 'node:stream';
import ExcelJS from 'exceljs';
import { describe, expect, it, vi } from 'vitest';
import { createXlsxWriter } from '../../../../packages/formats/xlsx/encode/index.js';
import { emptySheet, parseRange } from '../../../../packages/sheet/index.js';
import { tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { openpyxl, saveBook, table, unzip, writeBook, writerContext } from './books.js';

const file = tempFiles();

describe('a workbook', () => {
  it('writes nothing before its first sheet', async () => {
    const context = writerContext();
    const writer = await createXlsxWriter(context);
    expect(context.sink.bytes()).toHaveLength(0);
    await writer.addSheet(emptySheet('First'));
    expect(context.sink.bytes().toString('latin1', 0, 2)).toBe('PK');
  });

  it('has the same bytes at any time and in any zone', async () => {
    const write = async (zone, now) => {
      vi.stubEnv('TZ', zone).setSystemTime(now);
      const properties = { created: new Date('2024-03-10T02:30:00Z') };
      return (await writeBook([{ rows: [['a', 1]] }], { book: { properties } })).bytes;
    };
    const [first, second] = [await write('Pacific/Auckland', 1e12), await write('America/Denver', 2e12)];
    vi.unstubAllEnvs().useRealTimers();
    expect(first.equals(second)).toBe(true);
  });

  it('gets an empty sheet if it has none', async () => {
    const book = await new ExcelJS.Workbook().xlsx.load((await writeBook([])).bytes);
    expect(book.worksheets.map(({ name }) => name)).toEqual(['Sheet1']);
  });

  it('needs a visible sheet, and the sheet of each name', async () => {
    await expect(writeBook([{ settings: { visibility: 'hidden' } }])).rejects.toThrow('Every sheet is hidden');
    const names = [{ name: 'Rate', formula: '1', sheet: 'Gone' }];
    await expect(writeBook([{}], { book: { names } })).rejects.toMatchObject({ code: 'UNKNOWN_SHEET' });
  });

  it("reads in exceljs's streaming reader across several blocks", async () => {
    const rows = Array.from({ length: 15_000 }, (_, n) => [n, `text ${n % 100}`]);
    const { bytes } = await writeBook([{ rows }]);
    const found = [];
    for await (const sheet of new ExcelJS.stream.xlsx.WorkbookReader(Readable.from([bytes]), {})) {
      for await (const row of sheet) found.push(row.values.slice(1));
    }
    expect(found).toEqual(rows);
  });
});

describe.runIf(hasPython())('a workbook in openpyxl', () => {
  it('opens on the first visible sheet', async () => {
    const sheets = ['hidden', 'very hidden', 'visible'].map((visibility) => ({ settings: { visibility } }));
    const path = await saveBook(file('hidden.xlsx'), sheets);
    expect(await openpyxl(path, '[s.sheet_state for s in book], book.active.title')).toEqual([
      ['hidden', 'veryHidden', 'visible'],
      'Sheet3',
    ]);
  });

  it('selects only the tabs that ask for it', async () => {
    const all = [{}, { firstVisible: true }, { active: true }, { selected: true }, { active: true }];
    const path = await saveBook(
      file('tabs.xlsx'),
      all.map((settings) => ({ settings })),
    );
    expect(
      await openpyxl(path, '[s.sheet_view.tabSelected for s in book], book.active.title, book.views[0].firstSheet'),
    ).toEqual([[null, null, true, true, null], 'Sheet3', 1]);
  });

  it('defines names, also for a filter and for printing', async () => {
    const print = { area: 'A1:C9', repeatRows: '1:2', repeatColumns: 'A:A' };
    const sheets = [{}, { name: "Bob's & co", filter: parseRange('A1:C9'), settings: { print } }];
    const names = [
      { name: 'Rate', formula: '0.2' },
      { name: 'Top', formula: 'MAXIFS($A:$A,$B:$B,"<1")', sheet: "Bob's & co" },
    ];
    const path = await saveBook(file('names.xlsx'), sheets, { book: { names } });
    const printed =
      'book.worksheets[1].print_title_rows, book.worksheets[1].print_title_cols, book.worksheets[1].auto_filter.ref';
    expect(await openpyxl(path, printed)).toEqual(
      ['$1:$2', '$A:$A', 'A1:C9'].map((text) => expect.stringMatching(text.replaceAll('$', '\\$?'))),
    );
    const sheet = "'Bob''s &amp; co'";
    expect((await unzip(path))['xl/workbook.xml'].match(/(?<=<definedName ).*?(?=<)/g)).toEqual([
      `name="_xlnm._FilterDatabase" localSheetId="1" hidden="1">${sheet}!$A$1:$C$9`,
      `name="_xlnm.Print_Area" localSheetId="1">${sheet}!$A$1:$C$9`,
      `name="_xlnm.Print_Titles" localSheetId="1">${sheet}!$A:$A,${sheet}!$1:$2`,
      'name="Rate">0.2',
      'name="Top" localSheetId="1">_xlfn.MAXIFS($A:$A,$B:$B,"&lt;1")',
    ]);
  });

  it('keeps its properties', async () => {
    const texts = {
      title: 'T <&>',
      subject: 'S',
      author: 'A',
      category: 'C',
      keywords: 'K',
      comments: 'a\nb',
      status: 'Draft',
    };
    const properties = { ...texts, manager: 'M', company: 'Co', created: new Date('2024-03-10T02:30:00.5Z') };
    const path = await saveBook(file('properties.xlsx'), [{}], { book: { properties } });
    const fields = 'title subject creator category keywords description contentStatus created';
    expect(await openpyxl(path, `[getattr(book.properties, a) for a in '${fields}'.split()]`)).toEqual([
      ...Object.values(texts),
      '2024-03-10 02:30:00',
    ]);
    expect((await unzip(path))['docProps/app.xml']).toContain('<Manager>M</Manager><Company>Co</Company>');
  });

  it('describes tables, with ids that differ across sheets', async () => {
    const columns = [
      { name: 'a\nb', totalLabel: 'Total' },
      { name: 'c', total: 'sum', formula: 'ROW()+[@d]', style: { numberFormat: '0.0' } },
      { name: 'd', totalFormula: 'MEDIAN([d])' },
    ];
    const sheets = [
      { rows: [['a\nb', 'c', 'd']], tables: [table('Sums', 'A1:C3', columns, { totalsRow: true })] },
      { tables: [table('Bare', 'A1:A1', ['x'], { headerRow: false, style: undefined })] },
    ];
    const path = await saveBook(file('tables.xlsx'), sheets);
    expect((await unzip(path))['xl/tables/table1.xml']).toContain(
      '<totalsRowFormula>MEDIAN(Sums[d])</totalsRowFormula>',
    );
    const found = await openpyxl(
      path,
      `[[t.id, t.ref, t.autoFilter and t.autoFilter.ref, t.headerRowCount, t.tableStyleInfo.name] for s in book for t in s.tables.values()],
      [[c.name, c.totalsRowLabel, c.totalsRowFunction, c.calculatedColumnFormula and c.calculatedColumnFormula.attr_text,
        None if c.dataDxfId is None else book._differential_styles[c.dataDxfId].numFmt.formatCode] for c in sheet.tables['Sums'].tableColumns]`,
    );
    expect(found).toEqual([
      [
        [1, 'A1:C3', 'A1:C2', 1, 'TableStyleMedium9'],
        [2, 'A1', null, 0, null],
      ],
      [
        ['a\nb', 'Total', null, null, null],
        ['c', null, 'sum', 'ROW()+Sums[[#This Row],[d]]', '0.0'],
        ['d', null, 'custom', null, null],
      ],
    ]);
  });

  it('indents every part on request, and changes no text', async () => {
    const sheets = [
      { rows: [[' ', 'a\n <b>', 1, { runs: [{ text: ' x' }] }]], settings: { print: { header: 'Top' } } },
    ];
    const [plain, indented] = await Promise.all(
      [false, true].map((indent) => saveBook(file('indent.xlsx'), sheets, { indent })),
    );
    expect(await openpyxl(indented, '[c.value for c in sheet[1]]')).toEqual([' ', 'a\n <b>', 1, ' x']);
    const [before, after] = await Promise.all([unzip(plain), unzip(indented)]);
    for (const [name, xml] of Object.entries(after)) {
      if (name !== 'docProps/core.xml') expect(xml).toMatch(/>\n {2}<.*>\n<\/[\w:]+>$/s);
      expect(xml.replace(/(?<!\?)>\n *</g, '><')).toBe(before[name]);
    }
  });
});
