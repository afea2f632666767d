import { describe, expect, it } from 'vitest';
import { parseRange } from '../../../../packages/sheet/index.js';
import { PERMISSIONS } from '../../../../packages/sheet/model/settings.js';
import { tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { openpyxl, saveBook, unzip, writeBook } from './books.js';

const file = tempFiles();
const read = async (sheets, expression) => openpyxl(await saveBook(file('sheets.xlsx'), sheets), expression);

describe.runIf(hasPython())('sheets', () => {
  it('lays out rows and columns', async () => {
    const sheet = (styles) => {
      const style = styles.add({ font: { bold: true } });
      const folded = { hidden: true, outlineLevel: 2 };
      const columns = [{ pixels: 140, style }, undefined, folded, folded, { collapsed: true }];
      const layouts = { 0: { height: 30.5, style }, 1: folded, 2: { collapsed: true } };
      return { columns, layouts, rows: [[], [], []], rowOutlineLevels: 2, merges: [parseRange('B5:C6')] };
    };
    const [columns, rows, levels, merges] = await read(
      [sheet],
      `[[d.min, d.max, d.width, d.font.b, d.hidden, d.outlineLevel, d.collapsed] for d in sheet.column_dimensions.values()],
      [[d.ht, d.font.b, d.hidden, d.outlineLevel, d.collapsed] for d in sheet.row_dimensions.values()],
      [sheet.sheet_format.outlineLevelRow, sheet.sheet_format.outlineLevelCol], sheet.merged_cells`,
    );
    expect(columns).toEqual([
      [1, 1, 20, true, false, 0, false],
      [3, 4, 9.140625, false, true, 2, false],
      [5, 5, 9.140625, false, false, 0, true],
    ]);
    expect(rows).toEqual([
      [30.5, true, false, 0, false],
      [null, false, true, 2, false],
      [null, false, false, 0, true],
    ]);
    expect([levels, merges]).toEqual([[2, 2], 'B5:C6']);
  });

  it('freezes rows, columns or both, and selects in the pane that scrolls', async () => {
    const sheets = [
      [1, 0],
      [0, 2],
      [3, 1],
    ].map(([rows, columns]) => ({ freeze: { rows, columns }, settings: { selection: 'D5:E6' } }));
    expect(
      await read(
        sheets,
        '[[s.freeze_panes, s.sheet_view.selection[0].pane, s.active_cell, s.selected_cell] for s in book]',
      ),
    ).toEqual([
      ['A2', 'bottomLeft', 'D5', 'D5:E6'],
      ['C1', 'topRight', 'D5', 'D5:E6'],
      ['B4', 'bottomRight', 'D5', 'D5:E6'],
    ]);
  });

  it('keeps how a sheet is shown', async () => {
    const settings = {
      zoom: 150,
      rightToLeft: true,
      hideZeros: true,
      gridlines: false,
      pageLayoutView: true,
      tabColor: 'red',
    };
    const view = "[getattr(sheet.sheet_view, a) for a in 'zoomScale rightToLeft showZeros showGridLines view'.split()]";
    expect(await read([{ settings }], `${view}, sheet.sheet_properties.tabColor.rgb`)).toEqual([
      [150, true, false, false, 'pageLayout'],
      'FFFF0000',
    ]);
  });

  it('allows just what each permission says', async () => {
    const attributes = {
      insertLinks: 'insertHyperlinks',
      filter: 'autoFilter',
      usePivotTables: 'pivotTables',
      editObjects: 'objects',
      editScenarios: 'scenarios',
    };
    const names = PERMISSIONS.map((permission) => attributes[permission] ?? permission);
    const none = { selectLockedCells: false, selectUnlockedCells: false };
    const protections = [
      true,
      ...PERMISSIONS.map((permission) => ({ password: 'password', allow: { ...none, [permission]: true } })),
    ];
    const found = await read(
      protections.map((protection) => ({ settings: { protection } })),
      `[[s.protection.sheet, s.protection.password, [a for a in ${JSON.stringify(names)} if not getattr(s.protection, a)]] for s in book]`,
    );
    expect(found).toEqual([[true, null, names.slice(0, 2)], ...names.map((name) => [true, '83AF', [name]])]);
  });

  it('sets up printing', async () => {
    const print = {
      orientation: 'landscape',
      paper: 'a4',
      margins: { left: 1, footer: 0.5 },
      centerHorizontally: true,
      centerVertically: true,
      gridlines: true,
      headings: true,
      header: { left: 'R&D <1>', right: { field: 'page' } },
      footer: 'End',
      pageOrder: 'overThenDown',
      fitToPages: { wide: 1 },
      firstPageNumber: 3,
      rowBreaks: [20, 10, 20],
      columnBreaks: [4],
    };
    const [setup, options, margins, texts, breaks, others] = await read(
      [{ settings: { print } }, { settings: { print: { scale: 75 } } }],
      `dict(sheet.page_setup), dict(sheet.print_options), dict(sheet.page_margins),
      [sheet.oddHeader.left.text, sheet.oddHeader.right.text, sheet.oddFooter.center.text],
      [[b.id for b in breaks.brk] for breaks in (sheet.row_breaks, sheet.col_breaks)],
      [sheet.sheet_properties.pageSetUpPr.fitToPage, book['Sheet2'].page_setup.scale]`,
    );
    expect(setup).toEqual({
      orientation: 'landscape',
      paperSize: '9',
      fitToWidth: '1',
      fitToHeight: '0',
      firstPageNumber: '3',
      useFirstPageNumber: '1',
      pageOrder: 'overThenDown',
    });
    expect(options).toEqual({ horizontalCentered: '1', verticalCentered: '1', headings: '1', gridLines: '1' });
    expect([margins.left, margins.right, margins.footer].map(Number)).toEqual([1, 0.7, 0.5]);
    expect([texts, breaks, others]).toEqual([
      ['R&&D <1>', '&P', 'End'],
      [[10, 20], [4]],
      [true, 75],
    ]);
  });

  it('links to URLs, files and places, and escapes nothing twice', async () => {
    const cases = [
      [{ target: 'https://example.com/a%20b?x=1&y=2', tip: 'A "tip"' }, 'https://example.com/a%20b?x=1&y=2'],
      [{ target: 'mailto:a@example.com' }, 'mailto:a@example.com'],
      [{ target: '..\\100% new.xlsx', location: 'Data!A1' }, '..\\100%25%20new.xlsx'],
      [{ target: 'C:\\Reports\\a.xlsx' }, 'file:///C:\\Reports\\a.xlsx'],
      [{ target: '\\\\server\\share\\a.xlsx' }, 'file:///\\\\server\\share\\a.xlsx'],
      [{ target: '/srv/a.xlsx' }, 'file:///srv/a.xlsx'],
      [{ location: "'My data'!A1" }, null],
    ];
    const links = cases.map(([link], column) => ({ ...link, row: 0, column }));
    expect(
      await read(
        [{ links, rows: [cases.map(() => 'link')] }],
        '[[h.target, h.location, h.tooltip] for h in [c.hyperlink for c in sheet[1]]]',
      ),
    ).toEqual(cases.map(([{ location = null, tip = null }, target]) => [target, location, tip]));
  });

  it('marks the text that is meant to look like numbers', async () => {
    const sheet = { rows: [['007']], numbersAsText: ['A1:A9', 'C1'].map(parseRange) };
    const parts = await unzip(await saveBook(file('ignored.xlsx'), [sheet]));
    expect(parts['xl/worksheets/sheet1.xml']).toContain('<ignoredError sqref="A1:A9 C1" numberStoredAsText="1"/>');
  });
});

describe('links', () => {
  it("are refused past Excel's limit", async () => {
    const links = Array.from({ length: 65_531 }, (_, row) => ({ row, column: 0, location: 'A1' }));
    await expect(writeBook([{ links }])).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', sheet: 'Sheet1' });
  });
});
