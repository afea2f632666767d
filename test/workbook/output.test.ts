import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname } from 'node:path';
import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { formula, richText, typed, Workbook } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { PNG } from '../support/images.js';
import { expectError } from './outside.js';

const tempFile = tempFiles();

function small() {
  const workbook = new Workbook();
  workbook.addSheet('Data').writeRow('A1', ['a', 1]);
  return workbook;
}

const firstRow = async (bytes) =>
  (await new ExcelJS.Workbook().xlsx.load(bytes)).worksheets[0].getRow(1).values.slice(1);

describe('saving a workbook', () => {
  it('gives a buffer, and the same bytes each time', async () => {
    const workbook = small();
    const reports = [];
    const [first, second] = await Promise.all([
      workbook.toBuffer({ onReport: (report) => reports.push(report) }),
      workbook.toBuffer(),
    ]);
    expect(await firstRow(first)).toEqual(['a', 1]);
    expect(first.equals(second)).toBe(true);
    expect(reports).toEqual([
      { rows: 1, bytes: first.length, sheets: [{ name: 'Data', rows: 1, columns: [] }], warnings: [] },
    ]);
  });

  it('answers an HTTP request', async () => {
    const server = createServer((_, response) => small().save(response, { filename: 'data.xlsx' })).listen(
      0,
      '127.0.0.1',
    );
    await once(server, 'listening');
    const response = await fetch(`http://127.0.0.1:${server.address().port}`);
    expect(response.headers.get('content-disposition')).toContain('data.xlsx');
    expect(await firstRow(await response.arrayBuffer())).toEqual(['a', 1]);
    server.close();
  });

  it('gives CSV as a string, with every digit and character, and the results of formulas', async () => {
    const workbook = new Workbook();
    const long = 'x'.repeat(40_000);
    workbook
      .addSheet()
      .writeRow('A1', [9007199254740993n, new Date('2024-03-10'), typed('13:30', 'time'), true, long])
      .writeRow('B3', [formula('1+1', { result: 2 }), richText('a', { text: 'b', font: { bold: true } })]);
    expect(
      parse(await workbook.toText({ format: 'csv' }), { relaxColumnCount: true }).map((row) =>
        row.join('|').replace(/\|+$/, ''),
      ),
    ).toEqual([`9007199254740993|2024-03-10|13:30:00|TRUE|${long}`, '', '|2|ab']);
  });

  it('indents XML on request', async () => {
    expect(await small().toText({ format: 'xml', indent: true })).toMatch(/\n +<Cell>/);
    expect(await small().toText({ format: 'xml' })).not.toMatch(/\n +<Cell>/);
  });

  it('warns of what a format cannot hold, and fails under strict', async () => {
    const workbook = small();
    workbook.sheet(0).merge('A2:B2', formula('B1'));
    const { warnings } = await workbook.save(tempFile('lossy.csv'));
    expect(warnings.map(({ message }) => message).join()).toMatch(/formulas.*merged/s);
    const path = tempFile('strict.csv');
    await expect(workbook.save(path, { strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS' });
    expect(readdirSync(dirname(path))).toEqual([]);
  });

  it.each([
    ['XLS rows', 'xls', (sheet) => sheet.write('A65537', 1), 'LIMIT_EXCEEDED'],
    ['XLS columns', 'xls', (sheet) => sheet.write('IW1', 1), 'LIMIT_EXCEEDED'],
    ['a missing sheet', 'xlsx', (sheet) => sheet.write('A2', formula('Dta!A1')), 'UNKNOWN_SHEET'],
    ['a missing table', 'xlsx', (sheet) => sheet.write('A2', formula('SUM(Sales[a])')), 'UNKNOWN_TABLE'],
    [
      'a missing column',
      'xlsx',
      (sheet) => sheet.addTable('A1:A2').write('C2', formula('SUM(Table1[b])')),
      'UNKNOWN_COLUMN',
    ],
    [
      'a missing column of data',
      'xlsx',
      (sheet) =>
        sheet.write('A2', formula('SUM(Rows[b])')).addData([{ a: 1 }], { startAt: 'D1', table: { name: 'Rows' } }),
      'UNKNOWN_COLUMN',
    ],
    [
      'a missing table beside data',
      'xlsx',
      (sheet) => sheet.write('A2', formula('SUM(Row[a])')).addData([{ a: 1 }], { startAt: 'D1' }),
      'UNKNOWN_TABLE',
    ],
    [
      'a missing sheet in a rule',
      'xlsx',
      (sheet) => sheet.addValidation('A1', { type: 'list', source: 'Dta!A1:A2' }),
      'UNKNOWN_SHEET',
    ],
    [
      "a table's column below it",
      'xlsx',
      (sheet) => sheet.addTable('A1:B2').writeColumn('B2', Array(2).fill(formula('[@a]'))),
      'INVALID_FORMULA',
    ],
    [
      'a formula among data',
      'xlsx',
      (sheet) => sheet.addData([{ a: formula('1') }], { startAt: 'D1' }),
      'INVALID_VALUE',
    ],
    ['no visible sheet', 'xlsx', (sheet) => sheet.set({ visibility: 'hidden' }), 'INVALID_OPTION'],
    ['data over a cell', 'xlsx', (sheet) => sheet.addData([{ a: 1 }]), 'OVERLAP'],
    [
      'data over a merge',
      'xlsx',
      (sheet) => sheet.merge('D3:E3').addData([{ a: 1 }, { a: 2 }], { startAt: 'D1' }),
      'OVERLAP',
    ],
    [
      'data over a table',
      'xlsx',
      (sheet) => sheet.addTable('D3:E4').addData([{ a: 1 }, { a: 2 }], { startAt: 'D1' }),
      'OVERLAP',
    ],
    [
      'data over a filter',
      'xlsx',
      (sheet) => sheet.filter('D2:E4').addData([{ a: 1 }, { a: 2 }], { startAt: 'D1' }),
      'OVERLAP',
    ],
    [
      'a total over a value',
      'xlsx',
      (sheet) => sheet.addTable('A1:A3', { columns: [{ total: 'sum' }] }).write('A3', 1),
      'OVERLAP',
    ],
  ])('refuses %s', async (_, format, change, code) => {
    const workbook = small();
    change(workbook.sheet(0));
    await expect(workbook.toBuffer({ format })).rejects.toMatchObject({ code });
  });

  it('reads an array of data at each save, and refuses a generator that is used up', async () => {
    const workbook = new Workbook();
    workbook.addSheet().addData([{ a: 1 }]);
    for (const _ of [1, 2]) expect(await workbook.toText({ format: 'csv' })).toBe('a\r\n1\r\n');
    workbook.addSheet().addData([{ b: 2 }].values());
    await workbook.toBuffer();
    await expect(workbook.toBuffer()).rejects.toMatchObject({ code: 'INVALID_STATE' });
  });

  it('takes no changes during a save', async () => {
    const workbook = small();
    const saving = workbook.toBuffer();
    expectError(() => workbook.sheet(0).write('A1', 2), 'INVALID_STATE', 'being saved');
    await saving;
    expect(workbook.sheet(0).write('A1', 2).cell('A1').value).toBe(2);
  });

  it('is cancelled by destroy, which leaves no file and no sheets', async () => {
    const workbook = small();
    const sheet = workbook.sheet(0);
    const path = tempFile('gone.xlsx');
    const saving = expect(workbook.save(path)).rejects.toMatchObject({ code: 'ABORTED' });
    await workbook.destroy();
    await saving;
    expect([readdirSync(dirname(path)), workbook.sheets]).toEqual([[], []]);
    expectError(() => sheet.write('A1', 1), 'ABORTED', 'destroyed');
    await expect(workbook.toBuffer()).rejects.toMatchObject({ code: 'ABORTED' });
  });

  it('suggests the nearest option', async () => {
    await expect(small().save(tempFile('a.xlsx'), { strikt: true })).rejects.toThrow('Did you mean "strict"?');
  });
});

describe('what a call was given', () => {
  it('is copied, so the caller may use it again', async () => {
    const build = (reuse: boolean) => {
      const workbook = new Workbook({ properties: { created: new Date(0) } });
      const [image, columns] = [Buffer.from(PNG), { a: { header: 'first' } }];
      workbook
        .addSheet()
        .addImage('C1', image)
        .addData([{ a: 1 }], { columns });
      if (reuse) {
        image.fill(0);
        columns.a.header = 'second';
      }
      return workbook.toBuffer();
    };
    expect((await build(true)).equals(await build(false))).toBe(true);
  });
});

describe('a column past the last of XLS', () => {
  it.each([
    ['JA', [{ code: 'FEATURE_DROPPED' }]],
    ['A:XFD', []],
  ])('is reported unless it only ends a span: %s', async (span, warnings) => {
    const workbook = new Workbook();
    workbook.addSheet().setColumn(span, { width: 20 });
    expect(await workbook.save(tempFile('columns.xls'))).toMatchObject({ warnings });
  });
});
