import { beforeAll, describe, expect, it } from 'vitest';
import { keepSample, tempFiles } from '../../../support/files.js';
import { hasLibreOffice, hasPython } from '../../../support/outside-tools.js';
import { officeView } from './office-view.js';
import { BOOK, FORMULAS, SHEETS, STYLES } from './sample-book.js';
import { writeBook } from './write-book.js';

const file = tempFiles();

describe.runIf(hasLibreOffice() && hasPython()).each(['xml', 'xls'])('%s in LibreOffice', (format) => {
  // Its XML import knows no booleans, errors, font names, links, arrays, unions, view or print settings.
  // Other tests read those from the XML.
  const isXls = format === 'xls';
  let book: Awaited<ReturnType<typeof officeView>>;

  beforeAll(async () => {
    const path = file(`sample.${format}`);
    expect(await writeBook(path, SHEETS, { book: BOOK, strict: true })).toEqual([]);
    book = await officeView(isXls ? path : keepSample(path));
  });

  it('shows numbers, text, dates and times', () => {
    expect(book.sheets.Values.cells).toMatchObject({
      A1: { value: -12 },
      A3: { value: -1234.5, format: expect.stringContaining('#,##0.00" €"') },
      A4: { value: 1e-7 },
      A5: { value: 2 ** 29 },
      A8: { value: ' <a> & "b" ' },
      A9: { value: '日本語\n😀' },
      A10: { value: '=1+1', formula: null },
      A11: { value: '2024-02-29 00:00:00' },
      A12: { value: '2024-02-29 13:45:30.250000' },
      A13: { value: '10:30:00' },
      A14: { value: '1 day, 6:00:00' },
      A15: { value: 'plain bold' },
    });
  });

  it('keeps cells in their places around merges and links', () => {
    const { cells, merges, hidden, heights } = book.sheets.Values;
    expect(merges).toEqual(['E2:F3', 'E30:F31']);
    expect([cells.E2, cells.G2, cells.G3, cells.E6].map((cell) => cell.value)).toEqual([
      'merged',
      'right',
      'below',
      'web',
    ]);
    expect([hidden, heights[2]]).toEqual([['C', 20], 30]);
  });

  it('lets no style leak into another', () => {
    expect(book.sheets.Values.cells).toMatchObject({
      A9: { format: 'General', fill: null, bottom: null },
      A11: { fill: null },
      A16: { format: 'General', fill: 'FFFF0000', bottom: null },
      D1: { fill: null },
      E2: { format: 'General', fill: null, horizontal: 'center' },
    });
    expect(book.sheets.Styles.cells.A1).toMatchObject({ bold: true, ...(isXls && { font: ['Courier New', 14.5] }) });
    expect(book.sheets.Styles.cells[`A${STYLES.length}`]).toMatchObject({ bold: false, fill: null, bottom: null });
  });

  it('calculates every formula', () => {
    const formulas = isXls ? FORMULAS : FORMULAS.slice(0, -1);
    const { cells } = book.sheets.Formulas;
    expect(formulas.map(([text], row) => [text, cells[`A${row + 1}`].value])).toEqual(formulas);
    if (isXls) expect([cells.C1, cells.C2, cells.C3, cells.E1].map(({ value }) => value)).toEqual([10, 20, 30, 14]);
    expect(book.sheets['My data'].cells).toMatchObject({
      C4: { formula: '=$B4*2', value: 6 },
      B5: { formula: '=SUBTOTAL(109,$B$2:$B$4)', value: 6 },
    });
  });

  if (!isXls) return;

  it('fits a row to its wrapped text', () => {
    expect(book.sheets.Values.heights[9]).toBeGreaterThan(22);
  });

  it('follows the view, the filter and the protection', () => {
    expect(book.active).toBe('My data');
    expect(book.sheets['My data']).toMatchObject({
      freeze: 'B2',
      filter: 'A1:C4',
      tab: 'FFFF0000',
      view: { zoomScale: '150', showGridLines: '0', showZeros: '0' },
      protection: {
        sheet: '1',
        sort: '0',
        formatRows: '0',
        formatCells: '1',
        selectLockedCells: '1',
        selectUnlockedCells: '0',
      },
    });
    expect(book.sheets.Formulas).toMatchObject({
      view: { rightToLeft: '1', tabSelected: '1' },
      setup: { scale: '80' },
    });
  });

  it('follows the print settings', () => {
    expect(book.sheets['My data']).toMatchObject({
      setup: {
        orientation: 'landscape',
        paperSize: '11',
        fitToWidth: '1',
        fitToHeight: '0',
        firstPageNumber: '7',
        pageOrder: 'overThenDown',
      },
      margins: { left: '1', right: '1.25', top: '1.5', bottom: '2', header: '0.5', footer: '0.75' },
      options: { horizontalCentered: '1', verticalCentered: '0', headings: '1', gridLines: '1' },
      fit: true,
      header: 'R&&D',
      footer: '&P',
      breaks: [[2, 3], [2]],
    });
    expect(String(book.sheets['My data'].area)).toContain('$A$1:$C$5');
    expect(book.sheets['My data'].titles).toEqual(['$1:$1', '$A:$A']);
  });

  it('shows the properties', () => {
    const { title, subject, author, keywords, comments } = BOOK.properties;
    expect(book.properties).toEqual({ title, subject, author, keywords, comments, created: '2024-02-29 12:00:00' });
  });
});
