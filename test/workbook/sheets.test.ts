import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { autofitWidth, formula, link, typed } from '../../packages/rowcast/workbook.js';
import { PERMISSIONS } from '../../packages/sheet/model/settings.js';
import { hasLibreOffice, hasPython, python } from '../support/outside-tools.js';
import { FORMATS, samples, valuesOf } from './outside.js';

describe.runIf(hasPython() && hasLibreOffice())('sheets', () => {
  const sample = samples();
  const pixels = (column) => Math.round(column.width * 7);

  const lines = sample((workbook) =>
    workbook
      .addSheet()
      .writeRows('A1', [[1, 2, 3, 4, 5, 6, 7], [1], [1], [1], [1], [1]])
      .setColumn('B:C', { width: 20 })
      .setColumn(3, { pixels: 100 })
      .setColumn('E', { hidden: true, outlineLevel: 2 })
      .setColumn('F', { collapsed: true })
      .setRow(0, { height: 30 })
      .setRow('2', { pixels: 60 })
      .setRow('3:4', { hidden: true, outlineLevel: 1 })
      .setRow('5', { collapsed: true })
      .setRow('6', { height: 50 })
      .setRow('6', { autofit: true }),
  );

  it.each(FORMATS)('sizes and hides rows and columns in %s', (format) => {
    const { rows, columns } = lines(format).sheet;
    expect(rows).toMatchObject({ 1: { height: 30 }, 2: { height: 45 }, 3: { hidden: true }, 4: { hidden: true } });
    expect(rows[6]?.height ?? 15).toBeLessThan(20);
    expect(columns.B.width / columns.D.width).toBeCloseTo(1.45, 1);
    expect(columns.E.hidden).toBe(true);
  });

  it('takes widths in characters or pixels', () => {
    expect([lines().sheet.columns.B, lines().sheet.columns.D].map(pixels)).toEqual([145, 100]);
  });

  it('outlines rows and columns', async () => {
    expect(lines().sheet.rows).toMatchObject({ 3: { level: 1 }, 5: { collapsed: true } });
    expect(lines().sheet.columns).toMatchObject({ E: { level: 2 }, F: { collapsed: true } });
    const script = `import json, sys, xlrd
sheet = xlrd.open_workbook(sys.argv[1], formatting_info=True).sheet_by_index(0)
rows, columns = sheet.rowinfo_map, sheet.colinfo_map
print(json.dumps([rows[2].outline_level, rows[4].outline_group_starts_ends, columns[4].outline_level, columns[5].collapsed]))`;
    expect(await python(script, lines('xls').path)).toEqual([1, 1, 2, 1]);
  });

  const fitted = sample(
    (workbook) => {
      const sheet = workbook.addSheet().autofit({ maxWidth: 10 }).setColumn('E', { width: 3 });
      sheet.merge('A1:B1', 'A long title across two columns');
      sheet.writeRow('A2', ['Hello', 'Hello World, once again', typed('2024-03-10', 'date'), 'Hello', 'Hello World']);
      sheet.write('G2', formula('F2/1000'), { numberFormat: 'standard' });
      sheet.write('F2', 1234567890.5, { numberFormat: 'standard' }).filter('D2:D3');
      workbook.addSheet().writeRow('A1', ['Hello World', 'Hello World']).setColumn('B', { autofit: true });
    },
    ['xlsx'],
  );

  it('fits columns to their displayed text, apart from merges and given widths', () => {
    const { A, B, C, D, E, F, G } = fitted().sheet.columns;
    expect([A, B, C, D, E, F, G].map(pixels)).toEqual([40, 75, 73, 56, 26, 107, 82]);
    expect(Object.keys(fitted().sheets[1].columns)).toEqual(['B']);
    expect(fitted().sheets[1].columns.B.width - 5 / 7).toBeCloseTo(autofitWidth('Hello World'), 1);
  });

  const merged = sample((workbook) =>
    workbook
      .addSheet()
      .merge('A1:C2', 'Title', { border: 'thin' })
      .merge({ row: 3, column: 1, across: 1, down: 2 })
      .write('B4', 4)
      .merge('E1:F1', 'split')
      .unmerge('F1')
      .merge('E3', 'alone'),
  );

  it.each(FORMATS)('merges by range or across and down, and unmerges, in %s', (format) => {
    expect(merged(format).sheet.merges).toEqual(['A1:C2', 'B4:C6']);
    expect(valuesOf(merged(format).sheet)).toEqual({ A1: 'Title', B4: 4, E1: 'split', E3: 'alone' });
    expect(merged(format).sheet.cells.C2.border.right.style).toBe('thin');
  });

  const ordered = sample((workbook) => {
    workbook.addSheet();
    workbook.addSheet(undefined, { visibility: 'hidden', index: 0 });
    workbook.addSheet('Old', { active: true }).write('A1', 5);
    workbook.addSheet('Gone').defineName('Lost', 'A1');
    workbook.addSheet('Secret', { visibility: 'very hidden' });
    workbook.sheet('sheet1').set({ selected: true, firstVisible: true });
    workbook.sheet(1).writeRow('A1', [formula('Old!A1*2&"Old!A1"'), link('#Old!A1')]);
    workbook.defineName('Five', 'Old!A1').removeSheet('Gone').renameSheet('Old', "Ann's").moveSheet("Ann's", 3);
  });

  it.each(FORMATS)('adds, renames, moves and removes sheets in %s', (format) => {
    const file = ordered(format);
    expect(file.sheets.map(({ name }) => name)).toEqual(['Sheet2', 'Sheet1', 'Secret', "Ann's"]);
    expect(file.sheets[1].cells.A1.value).toBe(`='Ann''s'!A1*2&"Old!A1"`);
    expect(file.names).toEqual({ Five: "'Ann''s'!$A$1" });
  });

  it('hides, selects and activates sheets', () => {
    expect(ordered().sheets.map(({ state, view }) => [state, Boolean(view.tabSelected)])).toEqual([
      ['hidden', false],
      ['visible', true],
      ['veryHidden', false],
      ['visible', true],
    ]);
    expect(ordered().view).toMatchObject({ activeTab: 3, firstSheet: 1 });
    expect(ordered().sheets[1].cells.B1.link.location).toBe("'Ann''s'!A1");
    expect(ordered('xls').sheets.map(({ state }) => state === 'visible')).toEqual([false, true, false, true]);
    expect(ordered('xls').view.activeTab).toBe(3);
    expect(ordered('xml').text).toMatch(/SheetHidden.*SheetVeryHidden/s);
  });

  const shown = sample((workbook) =>
    workbook
      .addSheet('View', {
        zoom: 150,
        rightToLeft: true,
        hideZeros: true,
        gridlines: false,
        tabColor: 'red',
        selection: 'C3:D4',
      })
      .writeRows('A1', [
        ['a', 'b'],
        [1, 2],
      ])
      .freeze('B3')
      .filter('A1:B2'),
  );

  it.each(['xlsx', 'xls'])('sets the view, the freeze and the filter in %s', (format) => {
    const { view, properties, filter } = shown(format).sheet;
    expect(view).toMatchObject({ zoomScale: 150, rightToLeft: true, showZeros: false, showGridLines: false });
    expect(view.pane).toMatchObject({ xSplit: 1, ySplit: 2, state: 'frozen' });
    expect(view.selection.at(-1).sqref).toBe('C3:D4');
    expect([properties.tabColor, filter]).toEqual(['FF0000', 'A1:B2']);
  });

  it('sets the view, the freeze and the filter in XML', () => {
    const { text } = shown('xml');
    for (const part of [
      '<SplitHorizontal>2<',
      '<SplitVertical>1<',
      '<Zoom>150<',
      'RightToLeft="1"',
      'Range="R1C1:R2C2"',
    ]) {
      expect(text).toContain(part);
    }
  });

  const guarded = sample(
    (workbook) => {
      workbook.addSheet('Locked', { protection: { password: 'password' } });
      const allow = Object.fromEntries(PERMISSIONS.map((name) => [name, !name.startsWith('select')]));
      workbook.addSheet('Open', { protection: { allow } });
    },
    ['xlsx', 'xls'],
  );

  it.each(['xlsx', 'xls'])('protects a sheet, with each permission, in %s', (format) => {
    const [locked, open] = guarded(format).sheets.map(({ protection }) => protection);
    const denied = (protection) => Object.keys(protection).filter((key) => protection[key] === true && key !== 'sheet');
    expect(locked.password.toUpperCase()).toBe('83AF');
    expect([locked.sheet, open.sheet, open.password]).toEqual([true, true, null]);
    expect(denied(locked)).toHaveLength(13);
    expect(denied(open)).toEqual(expect.arrayContaining(['selectLockedCells', 'selectUnlockedCells']));
    if (format === 'xlsx') expect(denied(open)).toHaveLength(2);
  });

  const printed = sample((workbook) => {
    const sheet = workbook.addSheet('Report').write('F40', 1);
    sheet.set({ print: { orientation: 'landscape', paper: 'a5', scale: 50, margins: { left: 1, header: 0.5 } } });
    sheet.set({
      print: {
        ...{ centerHorizontally: true, centerVertically: true, gridlines: true, headings: true, firstPageNumber: 3 },
        header: { left: { text: 'R&D', font: { name: 'Arial', bold: true, size: 14 } }, right: { field: 'sheet' } },
        footer: { center: ['Page ', { field: 'page' }, ' of ', { field: 'pages' }] },
        ...{
          repeatRows: '1:2',
          repeatColumns: 'A:A',
          area: 'A1:F40',
          pageOrder: 'overThenDown',
          fitToPages: { wide: 1 },
        },
      },
    });
    const print = { scale: 80, rowBreaks: [20, 10], columnBreaks: [3] };
    workbook.addSheet('Pages', { pageLayoutView: true, print }).write('F40', 1);
  });

  it.each(['xlsx', 'xls'])('sets up printing in %s', (format) => {
    const [report, pages] = printed(format).sheets;
    expect(report.setup).toMatchObject({
      orientation: 'landscape',
      paperSize: 11,
      pageOrder: 'overThenDown',
      firstPageNumber: 3,
      fitToHeight: 0,
    });
    expect(report.properties.pageSetUpPr.fitToPage).toBe(true);
    expect(report.margins).toMatchObject({ left: 1, header: 0.5 });
    expect(report.options).toMatchObject({
      horizontalCentered: true,
      verticalCentered: true,
      gridLines: true,
      headings: true,
    });
    expect(report.header).toMatchObject({
      left: { text: 'R&&D', font: 'Arial,Bold', size: 14 },
      right: { text: '&A' },
    });
    expect(report.footer.center.text).toBe('Page &P of &N');
    expect(report.area).toContain('$A$1:$F$40');
    expect(report.titles).toMatch(/1:\$?2,.*A:\$?A/);
    expect([pages.setup.scale, pages.breaks]).toEqual([80, [[10, 20], [3]]]);
  });

  it('opens a sheet in page layout view', () => {
    expect(printed().sheets[1].view.view).toBe('pageLayout');
  });

  it('sets up printing in XML', () => {
    const xml = printed('xml').text;
    for (const part of [
      'Orientation="Landscape"',
      'Page &amp;P of &amp;N',
      'FitToPage',
      'Print_Titles',
      'Print_Area',
      'RowBreak',
    ]) {
      expect(xml).toContain(part);
    }
  });

  const described = sample(
    (workbook) =>
      workbook.setProperties({ author: 'A & B', category: 'C', keywords: 'K', comments: 'Note', status: 'Draft' }),
    FORMATS,
    {
      properties: {
        title: 'Größe',
        subject: 'S',
        manager: 'M',
        company: 'Co',
        created: new Date('2024-03-10T12:00:00Z'),
      },
    },
  );

  it.each(['xlsx', 'xls'])('stores properties, and an empty workbook has one sheet, in %s', (format) => {
    expect(described(format).properties).toMatchObject({
      ...{
        title: 'Größe',
        subject: 'S',
        creator: 'A & B',
        keywords: 'K',
        description: 'Note',
        created: '2024-03-10T12:00:00',
      },
      ...(format === 'xlsx' && { category: 'C', contentStatus: 'Draft' }),
    });
    expect(described(format).sheets.map(({ name }) => name)).toEqual(['Sheet1']);
  });

  it('stores the manager and the company', async () => {
    expect(await new ExcelJS.Workbook().xlsx.readFile(described().path)).toMatchObject({ manager: 'M', company: 'Co' });
    expect(described('xml').text).toMatch(/<Title>Größe<.*<Manager>M<.*<Company>Co</s);
  });
});
