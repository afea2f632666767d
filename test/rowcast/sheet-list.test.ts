import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { exportBuffer, exportQuery, exportResponse, exportRows, exportStream } from '../../packages/rowcast/index.js';
import { testDatabases } from '../support/databases.js';
import { tempFiles } from '../support/files.js';

const file = tempFiles();

async function sheetsOf(bytes) {
  const book = await new ExcelJS.Workbook().xlsx.load(bytes);
  const rows = (sheet) => sheet.getSheetValues().flatMap((row) => [row.slice(1)]);
  return Object.fromEntries(book.worksheets.map((sheet) => [sheet.name, rows(sheet)]));
}

const WAYS = {
  exportBuffer: (list) => exportBuffer(list),
  exportStream: (list) => buffer(exportStream(list)),
  exportResponse: async (list) => Buffer.from(await (await exportResponse(list)).arrayBuffer()),
  async exportQuery(list) {
    const path = file('list.xlsx');
    await exportQuery(list, path);
    return readFileSync(path);
  },
};

describe.each(testDatabases())('a list of sheets on $dialect', (db) => {
  it.each(Object.keys(WAYS))('gives a sheet each through %s', async (way) => {
    const list = [
      { data: db.open().raw('select 1 as one'), sheet: 'Query' },
      { data: [{ two: 2 }], sheet: 'Rows', columns: { two: { header: 'Two' } } },
      { data: Readable.from([{ three: 3 }]) },
    ];
    expect(await sheetsOf(await WAYS[way](list))).toEqual({
      Query: [['one'], [1]],
      Rows: [['Two'], [2]],
      Sheet1: [['three'], [3]],
    });
  });
});

describe('telling sheets from rows', () => {
  it.each([
    [[{ data: [{ a: 1 }], sheet: 'A' }]],
    [[{ data: [], sheet: 'A' }]],
    [[{ data: { a: [1] }, sheet: 'A', title: 'T' }]],
    [[{ data: [[1]], sheet: 'A' }, { data: [[2]] }]],
  ])('takes %j as sheets', async (list) => {
    const { report } = await exportBuffer(list);
    expect(report.sheets[0].name).toBe('A');
    expect(report.warnings).toEqual([]);
  });

  it.each([
    [[{ data: 'text', sheet: 'A' }]],
    [[{ data: [1, 2], sheet: 'A' }]],
    [[{ data: { a: 1 }, sheet: 'A' }]],
    [[{ data: Buffer.from('a'), sheet: 'A' }]],
    [[{ data: [{ a: 1 }], id: 1 }]],
    [[{ data: [{ a: 1 }], sheet: 'A', id: 1 }]],
    [[{ data: [{ x: 1 }], title: 'A series' }]],
    [[{ data: [] }]],
    [[{ data: [{ a: 1 }] }, { data: null }]],
  ])('leaves %j as rows', async (list) => {
    const { report } = await exportBuffer(list);
    expect(report.sheets).toMatchObject([{ name: 'Sheet1', rows: list.length }]);
    expect(report.sheets[0].columns[0].name).toMatch(/^data/);
  });

  it('reports its guess where no sheet is named, and exportRows makes none', async () => {
    const list = [{ data: [{ a: 1 }] }, { data: [{ b: 2 }] }];
    const { report } = await exportBuffer(list);
    expect(report).toMatchObject({ sheets: [{ rows: 1 }, { rows: 1 }], warnings: [{ code: 'VALUE_GUESSED' }] });
    expect(await exportRows(list, file('rows.csv'))).toMatchObject({ sheets: [{ rows: 2 }], warnings: [] });
  });

  it.each([
    [[{ data: [{ a: 1 }], sheet: 'A', colums: {} }], /Did you mean "columns"/],
    [[{ data: [{ a: 1 }], sheet: 'A', password: 'x' }], /sheets\[0\].password/],
    [[{ data: Readable.from([]), name: 'A' }], /name/],
    [[{ data: Promise.resolve([]), sheet: 'A' }], /Await it/],
    [[{ data: [], sheet: 'A' }, { sheet: 'B' }], /sheets\[1\]/],
  ])('refuses a faulty list, and does not write it as rows', async (list, message) => {
    await expect(exportBuffer(list)).rejects.toThrow(message);
  });
});

describe('exportBuffer', () => {
  it.each([{ format: 'csv' }, { filename: 'a.csv' }])('takes its format from %j', async (options) => {
    const content = await exportBuffer([{ a: 1 }], options);
    expect(content).toEqual(Buffer.from('\ufeffa\r\n1\r\n'));
    expect(content.buffer.byteLength).toBe(content.length);
    expect(content.report).toMatchObject({ rows: 1, bytes: content.length, warnings: [] });
  });

  it('holds a file of many chunks', async () => {
    const rows = Array.from({ length: 60_000 }, (_, n) => [n]);
    const content = await exportBuffer(rows, { format: 'csv', header: false, csv: { bom: false } });
    expect(content.toString()).toBe(`${rows.join('\r\n')}\r\n`);
  });
});
