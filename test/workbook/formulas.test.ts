import { describe, expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { formula, typed, Workbook } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { hasLibreOffice, hasPython, libreOffice } from '../support/outside-tools.js';
import { expectError, readBooks, valuesOf } from './outside.js';

const tempFile = tempFiles();

function fresh() {
  const workbook = new Workbook();
  return [workbook.addSheet('S'), workbook] as const;
}

describe.runIf(hasPython() && hasLibreOffice())('as LibreOffice calculates them', () => {
  it.each(['xlsx', 'xls'])('names stay put, and a table is its data alone, in %s', async (format) => {
    const [sheet, workbook] = fresh();
    workbook.addSheet('D').writeColumn('A1', [1000]);
    workbook.addSheet('R&D').writeColumn('A1', [70, 7]);
    sheet.writeColumn('A1', [1, 2, 3]).defineName('Local', 'MAX(A:A)+$A$1');
    sheet.addTable('E1', { name: 'Sales', columns: [{ header: 'n', total: 'sum' }], data: [[10], [20]] });
    workbook.defineName('Total', 'SUM(S!A1:A3)').defineName('Lab', 'R&D!A1:A2').defineName('All', 'SUM(Sales)');
    sheet.writeColumn(
      'B2',
      ['Total', 'Local', 'SUM(Lab)', 'SUM(Sales)', 'All'].map((text) => formula(text)),
    );
    const path = tempFile(`names.${format}`);
    await workbook.save(path);
    const [{ sheets }] = await readBooks(...(await libreOffice([path], 'xlsx')));
    expect(valuesOf(sheets[0], 'stored')).toMatchObject({ B2: 6, B3: 4, B4: 77, B5: 30, B6: 30 });
  });
});

describe('a stored result', () => {
  it('of a total leaves out other subtotals', async () => {
    const [sheet, workbook] = fresh();
    const data = [[1], [formula('SUBTOTAL(9,A2)', { result: 1 })], [formula('LEN("subtotal(")', { result: 9 })]];
    sheet.addTable('A1', { columns: [{ header: 'n', total: 'sum' }], data });
    expect(await workbook.toText({ format: 'csv' })).toBe('n\r\n1\r\n1\r\n9\r\n10\r\n');
  });

  it('is a date or a time in CSV where it is one in a spreadsheet', async () => {
    const [sheet, workbook] = fresh();
    const results = [new Date('2024-03-10'), new Date('2024-03-10T13:30:01.5Z'), typed('27:00', 'time'), 45_361];
    sheet.appendRow(results.map((result) => formula('B9', { result })));
    expect(await workbook.toText({ format: 'csv' })).toBe('2024-03-10,2024-03-10 13:30:01.5,27:00:00,45361\r\n');
  });
});

describe('an array formula', () => {
  const array = (range) => formula('H1:H3*2', { array: range });

  it.each([
    ["in a table's own data", (sheet) => sheet.addTable('A1', { data: [[1, array('B2:B3')], [2]] })],
    ['over an earlier formula', (sheet) => sheet.write('A2', formula('1+1')).write('A1', array('A1:A3'))],
    ['over a later formula of the same call', (sheet) => sheet.writeRow('A1', [array('A1:B1'), formula('1+1')])],
  ])('is refused %s', (_, write) => {
    expectError(() => write(fresh()[0]), 'OVERLAP');
  });

  it('can replace itself, and leaves no table behind where it was refused', () => {
    const [sheet] = fresh();
    sheet.write('A1', array('A1:A3')).write('A1', array('A1:A2'));
    expectError(() => sheet.addTable('C1', { data: [[array('C2:C3')], []] }), 'OVERLAP');
    expect(sheet.merge('C1:D3').cell('A1').formula).toBe('H1:H3*2');
  });
});

describe('saving fails for something that the workbook lacks', () => {
  const rule = { type: 'formula', formula: 'Nope!A1', style: { fill: 'red' } } as const;
  const computed = [{ header: 'x', formula: 'Nope!A1' }];

  it.each([
    ['a table in a name', (sheet) => sheet.defineName('N', 'Nope[x]'), 'UNKNOWN_TABLE'],
    ['a sheet in a computed column', (sheet) => sheet.addData([{ a: 1 }], { computed }), 'UNKNOWN_SHEET'],
    [
      "a sheet in a column's rule",
      (sheet) => sheet.addData([{ a: 1 }], { columns: { a: { conditionalFormat: rule } } }),
      'UNKNOWN_SHEET',
    ],
  ])('%s', async (_, write, code) => {
    const [sheet, workbook] = fresh();
    write(sheet);
    await expect(workbook.toBuffer()).rejects.toMatchObject({ code, message: expect.stringContaining('Nope') });
  });

  it('in an export too, unless the file that it adds to has the sheet', async () => {
    const path = tempFile('computed.xlsx');
    await expect(exportRows([{ a: 1 }], path, { computed })).rejects.toMatchObject({ code: 'UNKNOWN_SHEET' });
    await exportRows([{ a: 1 }], path, { sheet: 'nope' });
    expect(await exportRows([{ a: 1 }], path, { computed, append: true })).toMatchObject({ rows: 1 });
  });
});

describe.each(['xls', 'xml'] as const)('a formula that spills, in %s', (format) => {
  const warningsOf = async (value) => {
    const [sheet, workbook] = fresh();
    sheet.write('C1', value);
    return (await workbook.save(tempFile(`spill.${format}`))).warnings;
  };

  it.each(['UNIQUE(A1:A3)', 'SEQUENCE(3)', 'SORT(A1:A3)', 'A1#'])('is reported: %s', async (text) => {
    expect(await warningsOf(formula(text))).toMatchObject([{ code: 'FEATURE_DROPPED', sheet: 'S', firstRow: 0 }]);
  });

  it('is not, as an array formula over its range', async () => {
    expect(await warningsOf(formula('SEQUENCE(3)', { array: 'C1:C3' }))).toEqual([]);
  });
});
