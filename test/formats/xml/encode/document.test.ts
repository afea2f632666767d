import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { BOOK, SHEETS, STYLES } from '../../shared/legacy/sample-book.js';
import { writeBook } from '../../shared/legacy/write-book.js';
import { readXml, texts } from './read-xml.js';

const file = tempFiles();

describe.runIf(hasPython())('the Excel 2003 XML document', () => {
  const path = file('sample.xml');
  let book: Awaited<ReturnType<typeof readXml>>;
  const rows = (sheet) => book.Worksheet[sheet].Table[0].Row;
  const style = (id) => book.Styles[0].Style.find(({ ID }) => ID === id);
  const partsOf = (key, name) =>
    STYLES.flatMap((given, row) => (key in given ? [style(rows(3)[row].Cell[0].StyleID)[name]?.[0]] : []));

  beforeAll(async () => {
    await writeBook(path, SHEETS, { book: BOOK });
    book = await readXml(path);
  });

  it('starts with the instruction that opens it in Excel', () => {
    expect(readFileSync(path, 'utf8')).toMatch(
      /^<\?xml version="1.0" encoding="UTF-8"\?>\n<\?mso-application progid="Excel.Sheet"\?>/,
    );
  });

  it('says the same when indented', async () => {
    const indented = file('indented.xml');
    await writeBook(indented, SHEETS, { book: BOOK, indent: true });
    expect(readFileSync(indented, 'utf8')).toContain('\n      <Row>\n        <Cell>');
    const withoutSpace = (tree) => JSON.stringify(tree).replace(/"text":"\\n +"/g, '"text":""');
    expect(withoutSpace(await readXml(indented))).toBe(withoutSpace(book));
  });

  it('has booleans, errors and rich text', () => {
    expect([5, 6, 14].map((row) => rows(0)[row].Cell[0].Data[0])).toMatchObject([
      { Type: 'Boolean', text: '1' },
      { Type: 'Error', text: '#DIV/0!' },
      { Font: [{ text: 'plain ' }], B: [{ Font: [{ Color: '#FF0000', text: 'bold' }] }] },
    ]);
  });

  it("has widths in points, and keeps a column's style off a cell without one", () => {
    expect(book.Worksheet[0].Table[0].Column).toMatchObject([
      { Index: '1', Width: '135' },
      { Index: '3', Hidden: '1' },
      { Index: '4' },
    ]);
    expect(rows(0)[0].Cell[1]).toMatchObject({ Index: '4', StyleID: 'Default' });
    expect(style(rows(0).find((row) => row.StyleID).StyleID).Font[0].Bold).toBe('1');
  });

  it('has links, also on cells that were not written', () => {
    expect([5, 6, 8, 10].map((row) => rows(0)[row].Cell.at(-1))).toMatchObject([
      { HRef: 'https://example.com/a%20b?c=1&d=2#top', HRefScreenTip: 'Tip é' },
      { Index: '5', HRef: "#'My data'!B2" },
      { HRef: '..\\日本\\b.xls#Data!A1' },
      { HRef: '\\\\server\\share\\d.xls' },
    ]);
  });

  it('has formulas, arrays and names in R1C1', () => {
    expect(
      rows(1)
        .slice(1, 4)
        .map((row) => row.Cell[2].Formula),
    ).toEqual(Array(3).fill('=RC2*2'));
    expect(rows(2)[0].Cell[1]).toMatchObject({ ArrayRange: 'RC:R[2]C', Formula: "='My data'!R[1]C[-1]:R[3]C[-1]*10" });
    expect(rows(2)[0].Cell[0].Data).toBeUndefined();
    expect(book.Names[0].NamedRange[1]).toMatchObject({ Name: 'Prices', RefersTo: "='My data'!R2C2:R4C2" });
    expect(book.Worksheet[1].Names[0].NamedRange).toMatchObject([
      { Name: 'Print_Area', RefersTo: "='My data'!R1C1:R5C3" },
      { Name: 'Print_Titles', RefersTo: "='My data'!C1,'My data'!R1" },
    ]);
  });

  it('has every font effect, pattern, line and alignment', () => {
    expect(partsOf('font', 'Font').slice(0, 2)).toMatchObject([
      {
        FontName: 'Courier New',
        Size: '14.5',
        Color: '#FF0000',
        Italic: '1',
        StrikeThrough: '1',
        Family: 'Modern',
        CharSet: '204',
      },
      { FontName: 'Calibri', Size: '11', Outline: '1', Shadow: '1', VerticalAlign: 'Superscript' },
    ]);
    expect(new Set(partsOf('fill', 'Interior').map((fill) => fill?.Pattern)).size).toBe(19);
    expect(partsOf('fill', 'Interior').slice(1, 3)).toMatchObject([
      { Color: '#0000FF' },
      { Pattern: 'Gray50', Color: '#FFFF00', PatternColor: '#0000FF' },
    ]);
    const lines = partsOf('border', 'Borders').map((borders) => borders?.Border.at(-1));
    expect(new Set(lines.slice(1, 14).map((line) => line.LineStyle + line.Weight)).size).toBe(13);
    expect(lines.slice(14).map((line) => line.Position)).toEqual(['DiagonalRight', 'DiagonalLeft']);
    expect(partsOf('alignment', 'Alignment').slice(-4)).toMatchObject([
      { Rotate: '-30' },
      { VerticalText: '1' },
      { Horizontal: 'Right', Indent: '2', WrapText: '1', ReadingOrder: 'RightToLeft' },
      { Horizontal: 'JustifyDistributed', ShrinkToFit: '1' },
    ]);
    expect(partsOf('locked', 'Protection')).toMatchObject([{ Protected: '0', HideFormula: '1' }]);
  });

  it('has the view, the filter and the protection', () => {
    const {
      Protected,
      AutoFilter,
      WorksheetOptions: [options],
    } = book.Worksheet[1];
    expect([Protected, AutoFilter[0].Range]).toEqual(['1', 'R1C1:R4C3']);
    expect(texts(options)).toMatchObject({
      ...{ FreezePanes: '', SplitHorizontal: '1', SplitVertical: '1', ActivePane: '0', Selected: '', Zoom: '150' },
      ...{ DoNotDisplayGridlines: '', DoNotDisplayZeros: '', TabColorIndex: '10', FitToPage: '' },
      ...{ ProtectObjects: 'True', EnableSelection: 'UnlockedCells', AllowSort: '', AllowSizeRows: '' },
    });
    expect(options.AllowFilter).toBeUndefined();
    expect(texts(options.Panes[0].Pane[0])).toEqual({
      Number: '0',
      ActiveRow: '2',
      ActiveCol: '1',
      RangeSelection: 'R3C2:R4C3',
    });
    expect(texts(book.ExcelWorkbook[0])).toMatchObject({ ActiveSheet: '1', SelectedSheets: '2' });
    expect(book.Worksheet[2].RightToLeft).toBe('1');
    expect(book.Worksheet.slice(4).map((sheet) => texts(sheet.WorksheetOptions[0]).Visible)).toEqual([
      'SheetHidden',
      'SheetVeryHidden',
    ]);
  });

  it('has the print settings', () => {
    const {
      PageBreaks,
      WorksheetOptions: [options],
    } = book.Worksheet[1];
    expect(options.PageSetup[0]).toMatchObject({
      Layout: [{ Orientation: 'Landscape', CenterHorizontal: '1', StartPageNumber: '7' }],
      Header: [{ Margin: '0.5', Data: '&CR&&D' }],
      Footer: [{ Margin: '0.75', Data: '&R&P' }],
      PageMargins: [{ Left: '1', Right: '1.25', Top: '1.5', Bottom: '2' }],
    });
    expect(texts(options.Print[0])).toMatchObject({
      FitWidth: '1',
      FitHeight: '0',
      PaperSizeIndex: '11',
      LeftToRight: '',
      Gridlines: '',
      RowColHeadings: '',
    });
    expect(PageBreaks[0].RowBreaks[0].RowBreak.map(texts)).toEqual([{ Row: '2' }, { Row: '3' }]);
  });

  it('has the properties', () => {
    expect(texts(book.DocumentProperties[0])).toMatchObject({
      Title: 'Títle 日本',
      Company: 'A & B',
      Description: 'Comments',
      Created: '2024-02-29T12:00:00Z',
    });
  });

  it.each([
    ['password', { settings: { protection: { password: 'x' } } }],
    ['page layout view', { settings: { pageLayoutView: true } }],
    ['zoom', { settings: { zoom: 400 } }],
    ['print scale', { settings: { print: { scale: 10 } } }],
    ['outline', { rows: { 0: { outlineLevel: 1 } } }],
    ['outline', { columns: [{ outlineLevel: 1 }] }],
    ['special underline', { cells: { A1: { runs: [{ text: 'a', font: { underline: 'double' } }] } } }],
    ['a merge covers', { merges: ['A1:B2'], cells: { B2: 1 } }],
    ['a merge covers', { merges: ['A1:B2'], links: { A2: { location: 'A1' } } }],
    ['status', {}, { properties: { status: 'Draft' } }],
  ])('reports what it cannot hold: %s', async (what, sheet, model = {}) => {
    expect(await writeBook(file('a.xml'), [sheet], { book: model })).toMatchObject([
      { code: 'FEATURE_DROPPED', message: expect.stringContaining(what) },
    ]);
  });
});
