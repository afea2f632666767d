import { createReadStream, existsSync, readdirSync, readlinkSync, renameSync, writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { convertWorkbook, openWorkbook, readWorkbook, type StreamedSheet } from '../../packages/rowcast/read.js';
import { tempFiles } from '../support/files.js';
import { byAddress, firstSheet, utc, xlsxWith } from '../support/reading.js';
import { openBook, valuesOf } from '../support/sheets.js';
import { sampleBook } from './sample-book.js';

const file = tempFiles();
const sample = file('sample.xlsx');
const long = {};
let bytes: Buffer;

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

beforeAll(async () => {
  bytes = await sampleBook();
  writeFileSync(sample, bytes);
  for (const format of ['xlsx', 'xls', 'xml', 'csv']) {
    long[format] = file(`long.${format}`);
    await exportRows(
      Array.from({ length: 2500 }, (_, id) => ({ id, text: `row ${id} é` })),
      long[format],
    );
  }
});

test('a cell has the five plain fields, and gives the rest when asked', async () => {
  const sheet = await firstSheet(sample);
  expect(sheet).toMatchObject({ file: sample, name: 'Sales', index: 0, visibility: 'visible' });
  expect(sheet.bounds).toEqual({ top: 1, left: 1, bottom: 6, right: 5 });
  expect({ ...sheet.cell('$e$4') }).toEqual({ row: 3, column: 4, address: 'E4', type: 'number', value: 10 });
  expect(JSON.parse(JSON.stringify(sheet.cell('F4')))).toMatchObject({
    formula: 'E4*Rate',
    numberFormat: 'General',
    text: '20',
  });
  expect([sheet.cell('A1'), sheet.cell('A4'), sheet.cell('B99')]).toEqual([undefined, undefined, undefined]);
});

test.each(
  Object.entries({
    'a file URL': () => pathToFileURL(sample),
    'part of a larger array': () => new Uint8Array([0, ...bytes]).subarray(1),
    'an ArrayBuffer': () => new Uint8Array(bytes).buffer,
    'a Node stream': () => createReadStream(sample, { highWaterMark: 100 }),
    'a web stream': () => Readable.toWeb(createReadStream(sample)),
    'a Blob': () => new Blob([bytes]),
    gzip: () => gzipSync(bytes),
  }),
)('reads %s', async (_, input) => {
  expect((await firstSheet(input())).cell('B6').value).toBe('Café');
});

test('goes by content, and names each of several files', async () => {
  const misnamed = file('report.xls');
  await convertWorkbook(sample).save(`${misnamed}.xml`);
  renameSync(`${misnamed}.xml`, misnamed);
  const books = await readWorkbook([misnamed, new File(['a,b'], 'upload.xlsx'), createReadStream(sample), bytes]);
  expect(books.map(({ file, format, sheets }) => [file, format, sheets[0].name])).toEqual([
    [misnamed, 'xml', 'Sales'],
    ['upload.xlsx', 'csv', 'upload'],
    [sample, 'xlsx', 'Sales'],
    [undefined, 'xlsx', 'Sales'],
  ]);
});

test('chooses sheets by name or index, and suggests the nearest', async () => {
  const { sheets } = await readWorkbook(sample, { sheets: [1, 'sales'] });
  expect(sheets.map(({ name, index }) => [name, index])).toEqual([
    ['Rates', 1],
    ['Sales', 0],
  ]);
  await expect(readWorkbook(sample, { sheets: 'Sale' })).rejects.toMatchObject({
    code: 'UNKNOWN_SHEET',
    message: expect.stringContaining('"Sales"'),
  });
  await expect(readWorkbook(sample, { sheets: 2 })).rejects.toThrow(/from 0 to 1/);
  await expect(readWorkbook(sample, { limt: 2 })).rejects.toThrow(/Did you mean "limit"/);
});

test.each(['xlsx', 'xls', 'xml'])('gives the metadata of %s alone', async (format) => {
  const path = file(`book.${format}`);
  await convertWorkbook(sample).save(path);
  const { properties, sheets } = await readWorkbook(path, { metadataOnly: true });
  expect(properties).toMatchObject({ author: 'Ada', title: 'Sales', created: utc('2024-01-02T03:04:05') });
  expect(sheets).toMatchObject([
    { name: 'Sales', visibility: 'visible', bounds: { bottom: 6, right: 5 }, rows: [] },
    { name: 'Rates', visibility: 'hidden', bounds: { bottom: 0, right: 0 }, rows: [] },
  ]);
});

test('reads neither cells nor strings for the metadata', async () => {
  const sheet = '<worksheet><dimension ref="A1:C9"/><sheetData><row><broken></row>';
  const damaged = await xlsxWith('', { 'xl/sheet.xml': sheet, 'xl/sharedStrings.xml': '<broken' });
  expect((await firstSheet(damaged, { metadataOnly: true })).bounds).toEqual({ top: 0, left: 0, bottom: 8, right: 2 });
});

describe('objects', () => {
  test('start below the title and the header', async () => {
    const objects = (await firstSheet(sample)).objects();
    expect(objects[1]).toEqual({ Item: 'Tea', Day: utc('2024-03-02T00:00'), Cost: 2, Price: 20, Double: 40 });
    expect(objects[3]).toMatchObject({ Item: 'Total', Day: null });
    expect((await firstSheet(sample, { header: 4 })).objects()[0].Tea).toBe('Café');
  });

  test('keep every value, whatever its header', async () => {
    const book = await readWorkbook(Buffer.from('__proto__,id,ID,,constructor\na,b,c,d,e,f\n'));
    const [object] = book.sheets[0].objects();
    expect(Object.entries(object)).toEqual([
      ['__proto__', 'a'],
      ['id', 'b'],
      ['ID (2)', 'c'],
      ['D', 'd'],
      ['constructor', 'e'],
      ['F', 'f'],
    ]);
    expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
    expect(book.warnings).toMatchObject([{ code: 'ROWS_MALFORMED' }, { code: 'COLUMN_RENAMED', column: 'ID (2)' }]);
  });
});

describe.each(['xlsx', 'xls', 'xml', 'csv'])('streaming %s', (format) => {
  test('gives what loading gives', async () => {
    const loaded = await firstSheet(long[format]);
    expect(loaded.objects()[2499]).toEqual({ id: 2499, text: 'row 2499 é' });
    expect.assertions(4);
    for await (const sheet of openWorkbook(long[format], { batchSize: 1200 })) {
      expect((await collect(sheet.rowBatches)).map(({ length }) => length)).toEqual([1200, 1200, 101]);
      expect(JSON.stringify(byAddress({ rows: await collect(sheet.rows) }))).toBe(JSON.stringify(byAddress(loaded)));
      expect(JSON.stringify(await collect(sheet.objects()))).toBe(JSON.stringify(loaded.objects()));
    }
  });

  test('stops at the limit', async () => {
    expect((await firstSheet(long[format], { limit: 3 })).rows).toHaveLength(3);
  });

  test.runIf(existsSync('/proc/self/fd'))('closes everything on a break', async () => {
    const isOpen = () =>
      readdirSync('/proc/self/fd').some(
        (fd) => existsSync(`/proc/self/fd/${fd}`) && readlinkSync(`/proc/self/fd/${fd}`) === long[format],
      );
    const waiting = Readable.from([bytes]);
    let kept: StreamedSheet;
    for await (kept of openWorkbook([long[format], waiting])) {
      for await (const _ of kept.rows) break;
      expect(isOpen()).toBe(true);
      break;
    }
    expect([isOpen(), waiting.destroyed]).toEqual([false, true]);
    await expect(collect(kept.rows)).rejects.toMatchObject({ code: 'INVALID_STATE' });
  });
});

test('a signal stops the wait for a stream', async () => {
  const stalled = new Readable({ read() {} });
  await expect(readWorkbook(stalled, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ code: 'TIMEOUT' });
  await expect(readWorkbook(sample, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'ABORTED' });
  expect(stalled.destroyed).toBe(true);
});

test('a sheet, loaded or streamed, can be exported again', async () => {
  const paths = [file('loaded.xlsx'), file('streamed.xlsx')];
  await exportRows(await firstSheet(sample), paths[0]);
  for await (const sheet of openWorkbook(sample, { sheets: 0 })) await exportRows(sheet, paths[1]);
  for (const path of paths) {
    const sheet = (await openBook(path)).getWorksheet('Sales');
    expect(valuesOf(sheet).slice(0, 2)).toEqual([
      ['Item', 'Day', 'Cost', 'Price', 'Double'],
      ['=cmd', utc('2024-03-01T00:00'), 1, 10, 20],
    ]);
    expect([sheet.getCell('B2').numFmt, sheet.getCell('D2').numFmt]).toEqual(['yyyy-mm-dd', '#,##0.00']);
  }
});
