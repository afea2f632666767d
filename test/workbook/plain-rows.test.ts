import { readFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { link, Workbook } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';

const tempFile = tempFiles();

const text = fc.oneof(
  fc.string({ unit: fc.constantFrom('a', 'b', ' ', 'é', '😀', '<', '_x0041_', '\n', 'long '.repeat(12)) }),
  fc.constantFrom('007', '-1.5', '2024-03-10'),
);
const number = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer().map((cents) => cents / 100),
  fc.nat(9).chain((power) => fc.constantFrom(10 ** power - 1, 10 ** power, 1 / 10 ** power)),
);
const plainRows = fc.array(fc.array(fc.oneof(text, number, fc.boolean(), fc.constant(null)), { maxLength: 40 }));

const SET_UPS = {
  'a bare sheet': () => {},
  'column styles': (sheet) => sheet.setColumn('B:D', { style: { numberFormat: '0.00', fill: 'red' } }),
  'a column that wraps': (sheet) => sheet.setColumn('C', { style: { alignment: { wrap: true } } }),
  'row layouts': (sheet) => sheet.setRow(1, { height: 30 }).setRow(2, { style: { font: { bold: true } } }),
  'a link': (sheet) => sheet.write('AZ1', link('https://example.com/')),
};

describe('whole rows of plain values', () => {
  it.each(Object.entries(SET_UPS))('give the same bytes as single cells, with %s', async (_, setUp) => {
    await fc.assert(
      fc.asyncProperty(plainRows, fc.boolean(), async (rows, indent) => {
        const path = tempFile('rows.xlsx');
        const books = [new Workbook(), new Workbook(), Workbook.stream(path, { indent })] as const;
        const [single, ...whole] = books.map((book) => book.addSheet());
        for (const sheet of [single, ...whole]) setUp(sheet);
        for (const [row, values] of rows.entries()) {
          for (const [column, value] of values.entries()) single.write(row, column, value);
          for (const sheet of whole) sheet.writeRow(row, 0, values);
        }
        const expected = await books[0].toBuffer({ indent });
        expect((await books[1].toBuffer({ indent })).equals(expected)).toBe(true);
        await books[2].save();
        expect(readFileSync(path).equals(expected)).toBe(true);
      }),
      { seed: 6, numRuns: 30 },
    );
  });

  it('keep their text when it is too much to share, and a row is larger than a page', async () => {
    const rows = Array.from({ length: 20 }, (_, row) =>
      Array.from({ length: 80 }, (_, column) =>
        column % 2 ? row + column / 8 : `${column}x${row}<`.padEnd(16_000, 'y'),
      ),
    );
    const workbook = new Workbook();
    workbook.addSheet().appendRows(rows);
    const [sheet] = (await new ExcelJS.Workbook().xlsx.load(await workbook.toBuffer())).worksheets;
    const wrong = rows.flatMap((values, row) =>
      values.flatMap((value, column) => (sheet.getCell(row + 1, column + 1).value === value ? [] : [[row, column]])),
    );
    expect(wrong).toEqual([]);
  });

  it('reach the last cell of a sheet', async () => {
    const workbook = new Workbook();
    workbook.addSheet().writeRow(1_048_575, 0, [...Array(16_383).keys(), 'end']);
    const [sheet] = (await new ExcelJS.Workbook().xlsx.load(await workbook.toBuffer())).worksheets;
    expect(['ZZ', 'AAA', 'XFD'].map((column) => sheet.getCell(`${column}1048576`).value)).toEqual([701, 702, 'end']);
  });
});
