import { describe, expect, it } from 'vitest';
import {
  dateFormat,
  formula,
  link,
  quoteSheetName,
  richText,
  typed,
  Workbook,
} from '../../packages/rowcast/workbook.js';
import { expectError } from './outside.js';

const fresh = (options?) => {
  const workbook = new Workbook(options);
  return [workbook.addSheet('Data'), workbook] as const;
};

describe('bad input fails at the call that gave it', () => {
  it.each([
    ['an address', (sheet) => sheet.write('A0', 1), 'INVALID_ADDRESS', 'A1 to XFD1048576'],
    ['a fractional row', (sheet) => sheet.write(0.5, 0, 1), 'INVALID_ADDRESS', '0.5'],
    ['a row past the last column', (sheet) => sheet.writeRow('XFD1', [1, 2]), 'INVALID_ADDRESS', '16383'],
    ['too few arguments', () => formula('IFERROR(1)'), 'INVALID_FORMULA', 'it takes 2'],
    ['half a pair of arguments', () => formula('SUMIFS(A:A,B:B,1,C:C)'), 'INVALID_FORMULA', '3, 5, 7 and so on'],
    ["a name of Excel's own", (sheet) => sheet.defineName('print_area', 'A1'), 'INVALID_NAME', 'print settings'],
    ['a name without its sheet', () => fresh()[1].defineName('Sum', 'SUM(A1:A3)'), 'INVALID_ADDRESS', 'Sheet1!A1:A3'],
    [
      'a block as a list',
      (sheet) => sheet.addValidation('A1', { type: 'list', source: 'C1:D4' }),
      'INVALID_OPTION',
      'one row or one column',
    ],
    [
      'an array in a rule',
      (sheet) => sheet.addValidation('A1', { type: 'formula', formula: 'OR(A1={1,2})' }),
      'INVALID_FORMULA',
      'array constant',
    ],
    [
      'a relative threshold',
      (sheet) => sheet.addConditionalFormat('A1', { type: 'dataBar', min: { formula: 'B$1' } }),
      'INVALID_OPTION',
      'absolute',
    ],
    [
      'falling thresholds',
      (sheet) => sheet.addConditionalFormat('A1', { type: 'iconSet', thresholds: [9, 1] }),
      'INVALID_OPTION',
      'low to high',
    ],
    ['months for minutes', () => dateFormat('HH:MM'), 'INVALID_OPTION', 'use mm for minutes'],
    ['a number as a sheet name', () => quoteSheetName(5), 'INVALID_OPTION', 'a string'],
    ['a span', (sheet) => sheet.setColumn('2:3', {}), 'INVALID_ADDRESS', 'B:D'],
    [
      'an object as a value',
      (sheet) => sheet.write('B2', { formula: 'A1' }),
      'INVALID_VALUE',
      /^Data!B2: .*formula\(\)/,
    ],
    ['an object as a row', (sheet) => sheet.appendRow({ a: 1 }), 'INVALID_VALUE', 'addData'],
    ['text as a row', (sheet) => sheet.appendRows(['abc']), 'INVALID_VALUE', 'must be an array'],
    ['a date that does not exist', (sheet) => sheet.write('A1', typed('2023-02-29', 'date')), 'INVALID_VALUE', 'ISO'],
    ['an error value', (sheet) => sheet.write('A1', typed('#OOPS', 'error')), 'INVALID_VALUE', '#N/A'],
    ['a number', (sheet) => sheet.write('A1', typed('1,5', 'number')), 'INVALID_VALUE', '"1,5"'],
    ['a colour', (sheet) => sheet.write('A1', 1, { fill: 'reed' }), 'INVALID_OPTION', 'Did you mean "red"?'],
    ['a style option', (sheet) => sheet.write('A1', 1, { font: { bolt: true } }), 'INVALID_OPTION', '"bold"'],
    ['a style name', (sheet) => sheet.write('A1', 1, 'money'), 'INVALID_OPTION', 'addStyle'],
    ['a style for whole columns', (sheet) => sheet.setStyle('A:B', {}), 'INVALID_ADDRESS', 'setColumn'],
    ['a font in rich text', () => richText({ text: 'a', font: { size: 0 } }), 'INVALID_OPTION', '409'],
    ['semicolons', () => formula('SUM(A1;A2)'), 'INVALID_FORMULA', /comma/],
    [
      'R1C1 off the sheet',
      (sheet) => sheet.write('A1', formula('RC[-1]', { notation: 'R1C1' })),
      'INVALID_FORMULA',
      'off the sheet',
    ],
    ['a stored result', (sheet) => sheet.write('A1', formula('1', { result: Number.NaN })), 'INVALID_VALUE', 'NaN'],
    ['an array elsewhere', (sheet) => sheet.write('A1', formula('1', { array: 'B1:B2' })), 'INVALID_ADDRESS', 'to B1'],
    ['a script as a link', () => link('javascript:void(0)'), 'INVALID_VALUE', 'https://'],
    ['a link without a scheme', () => link('www.example.com'), 'INVALID_VALUE', 'https://'],
    ['a place without #', () => link('Data!A1'), 'INVALID_VALUE', 'Put #'],
    ['a long link', () => link(`https://example.com/${'é'.repeat(400)}`), 'LIMIT_EXCEEDED', '2079'],
    ['a long tip', () => link('#A1', { tip: 'x'.repeat(256) }), 'LIMIT_EXCEEDED', '255'],
    ['a height', (sheet) => sheet.setRow(0, { height: 410 }), 'INVALID_OPTION', '409'],
    ['an outline level', (sheet) => sheet.setColumn(0, { outlineLevel: 8 }), 'INVALID_OPTION', '0 to 7'],
    ['two widths', (sheet) => sheet.setColumn(0, { width: 8, pixels: 9 }), 'INVALID_OPTION', 'width and pixels'],
    ['merges that overlap', (sheet) => sheet.merge('A1:B400').merge('B300:C300'), 'OVERLAP', 'A1:B400'],
    ['a merge over a value', (sheet) => sheet.write('B1', 1).merge('A1:B1'), 'OVERLAP', 'value in B1'],
    ['a value under a merge', (sheet) => sheet.merge('A1:B1').write('B1', 1), 'OVERLAP', 'Write to A1'],
    ['a table over a merge', (sheet) => sheet.merge('A1:B1').addTable('B1:C3'), 'OVERLAP', 'merge at A1:B1'],
    ['tables that overlap', (sheet) => sheet.addTable('A1:B3').addTable('B3:C5'), 'OVERLAP', 'table at A1:B3'],
    ['a filter over a table', (sheet) => sheet.addTable('A1:B3').filter('A1:B1'), 'OVERLAP', 'filter'],
    [
      'an array in a table',
      (sheet) => sheet.addTable('A1:B3').write('A2', formula('1', { array: 'A2:A3' })),
      'OVERLAP',
      'table',
    ],
    ['data in a table', (sheet) => sheet.addTable('A1:B3').addData([[1]]), 'OVERLAP', 'table'],
    ['a table without a data row', (sheet) => sheet.addTable('A1:B1'), 'INVALID_OPTION', 'needs A1:A2'],
    ['too much data', (sheet) => sheet.addTable('A1:A2', { data: [[1, 2]] }), 'INVALID_OPTION', 'needs A1:B2'],
    ['a repeated header', (sheet) => sheet.addTable('A1', { columns: ['a', 'A'] }), 'INVALID_OPTION', 'twice'],
    [
      'a column formula',
      (sheet) => sheet.addTable('A1', { columns: [{ header: 'Price', formula: '[@Prize]' }] }),
      'UNKNOWN_COLUMN',
      '"Price"',
    ],
    ['a table style', (sheet) => sheet.addTable('A1', { style: 'Dark 12' }), 'INVALID_OPTION', 'Dark 1 to 11'],
    [
      'a name that a table has',
      (sheet, book) => sheet.addTable('A1') && book.defineName('table1', 1),
      'INVALID_NAME',
      'already',
    ],
    ['a name like an address', (_, book) => book.defineName('Q1', 1), 'INVALID_NAME', 'address'],
    ['a range without a sheet', (_, book) => book.defineName('Top', 'A1'), 'INVALID_ADDRESS', 'Sheet1!A1'],
    ['data that is no table', (sheet) => sheet.addData(5), 'INVALID_SOURCE', '5'],
    ['a data option', (sheet) => sheet.addData([], { startat: 'A1' }), 'INVALID_OPTION', '"startAt"'],
    ['a sheet name', (_, book) => book.addSheet('a/b'), 'INVALID_NAME', 'a/b'],
    ['a repeated sheet name', (_, book) => book.addSheet('DATA'), 'SHEET_EXISTS', 'Data'],
    ['a sheet index', (_, book) => book.moveSheet('Data', 1), 'INVALID_OPTION', '0 to 0'],
    ['an unknown sheet', (_, book) => book.sheet('Date'), 'UNKNOWN_SHEET', 'Did you mean "Data"?'],
    ['a removed sheet', (sheet, book) => book.removeSheet(sheet) && sheet.write('A1', 1), 'INVALID_STATE', 'removed'],
    [
      'a hidden active sheet',
      (sheet) => sheet.set({ active: true }).set({ visibility: 'hidden' }),
      'INVALID_OPTION',
      'hidden',
    ],
    ['a zoom', (sheet) => sheet.set({ zoom: 5 }), 'INVALID_OPTION', '10 to 400'],
    ['a missing image', (sheet) => sheet.addImage('A1', 'no-such-image.png'), 'READ_FAILED', 'no-such-image'],
    ['a chart type', (sheet) => sheet.addChart('A1', { type: 'pi', series: ['A1'] }), 'INVALID_OPTION', '"pie"'],
    ['a time zone', () => new Workbook({ timeZone: 'Mars' }), 'INVALID_OPTION', 'Mars'],
    [
      'long text, on request',
      () => fresh({ longText: 'error' })[0].write('A1', 'x'.repeat(32_768)),
      'LIMIT_EXCEEDED',
      '32768',
    ],
  ])('%s', (_, call, code, message) => {
    expectError(() => call(...fresh()), code, message);
  });

  it('names the cell, and leaves its row as it was', () => {
    const [sheet] = fresh();
    expect(() => sheet.writeRow('A3', [1, Symbol('x')])).toThrow(
      expect.objectContaining({ sheet: 'Data', row: 2, column: 'B' }),
    );
    expect([sheet.cell('A3').type, sheet.nextRow]).toEqual(['blank', 0]);
  });

  it('stops at the most links that Excel opens', () => {
    const [sheet] = fresh();
    sheet.writeColumn('A1', Array(65_530).fill(link('#A1'))).write('A1', link('#A2'));
    expectError(() => sheet.write('B1', link('#A1')), 'LIMIT_EXCEEDED', '65530');
  });
});
