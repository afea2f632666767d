import CFB from 'cfb';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { convertWorkbook, readWorkbook } from '../../../../packages/rowcast/read.js';
import { tempFiles } from '../../../support/files.js';
import { byAddress, firstSheet, utc } from '../../../support/reading.js';
import { openBook, pixelsOf } from '../../../support/sheets.js';

const file = tempFiles();

/** Numbers are 16-bit words, and arrays are bytes. */
const bytes = (...fields) =>
  Buffer.concat(
    fields.map((field) => Buffer.from(typeof field === 'number' ? [field & 255, (field >> 8) & 255] : field)),
  );
const record = (type, ...fields) => bytes(type, bytes(...fields).length, ...fields);
const double = (value) => Buffer.from(new Float64Array([value]).buffer);
const number = (row, column, value, style = 0) => record(0x203, row, column, style, double(value));
const formula = (row, column, result, ...tokens) =>
  record(0x06, row, column, 0, result, 0, 0, 0, bytes(...tokens).length, ...tokens);
const xf = (format) => record(0xe0, 0, format, 1, Buffer.alloc(14));

function workbook(globals, cells, version = 0x600) {
  const name = version === 0x600 ? [1, 0, 65] : [1, 65];
  const head = (start) =>
    bytes(record(0x809, version, 5, 0, 0), ...globals, record(0x85, start, 0, 0, name), record(0x0a));
  const stream = bytes(head(head(0).length), record(0x809, version, 0x10, 0, 0), ...cells, record(0x0a));
  return compound({ [version === 0x600 ? 'Workbook' : 'Book']: stream });
}

function compound(streams) {
  const file = CFB.utils.cfb_new();
  for (const [name, content] of Object.entries(streams)) CFB.utils.cfb_add(file, name, content);
  return CFB.write(file, { type: 'buffer' });
}

test('reads the code page of BIFF5, or the one that is named', async () => {
  const label = record(0x204, 0, 0, 0, 6, iconv.encode('Привет', 'windows-1251'));
  expect(byAddress(await firstSheet(workbook([record(0x42, 1251)], [label], 0x500)))).toEqual({ A1: 'Привет' });
  expect(byAddress(await firstSheet(workbook([], [label], 0x500), { encoding: 'cp1251' }))).toEqual({ A1: 'Привет' });
});

test('follows a shared string that changes its width in a Continue record', async () => {
  const strings = [
    record(0xfc, 2, 0, 2, 0, 4, [0], 'ab'),
    record(0x3c, [1], Buffer.from('日本', 'utf16le')),
    record(0x3c, 1, [0], [0xe9]),
  ];
  const cells = [record(0xfd, 0, 0, 0, 0, 0), record(0xfd, 0, 1, 0, 1, 0)];
  expect(byAddress(await firstSheet(workbook(strings, cells)))).toEqual({ A1: 'ab日本', B1: 'é' });
});

test('reads packed numbers, the 1904 system, and cells that come column by column', async () => {
  const packed = record(0xbd, 0, 1, 0, (-5 << 2) | 2, 0xffff, 0, (1234 << 2) | 3, 0, 0, 0, 0x3ff8, 3);
  const sheet = await firstSheet(
    workbook([record(0x22, 1), xf(0), xf(14)], [number(0, 0, 1), number(1, 0, 1, 1), packed]),
  );
  expect(sheet.rows.map((row) => row.map(({ value }) => value))).toEqual([
    [1, -5, 12.34, 1.5],
    [utc('1904-01-02T00:00')],
  ]);
});

test('spells out shared formulas, and passes over the records of a chart', async () => {
  const shared = (row) => formula(row, 1, double(row), [1], 0, 1);
  const tokens = bytes([0x4c], 0, 0xc0ff, [0x1e], 2, [0x03, 0x44], 0, 0, [0x05]);
  const chart = [record(0x809, 0x600, 0x20, 0, 0), number(0, 0, 99), record(0x0a)];
  const text = [formula(2, 0, [0, 0, 0, 0, 0, 0, 255, 255], [0x17, 1, 0, 34]), record(0x207, 1, [0, 34])];
  const sheet = await firstSheet(
    workbook([], [shared(0), record(0x4bc, 0, 1, [1, 1], 0, tokens.length, tokens), shared(1), ...text, ...chart]),
  );
  expect(byAddress(sheet, 'formula')).toEqual({ B1: '(A1+2)*$A$1', B2: '(A2+2)*$A$1', A3: '""""' });
  expect(byAddress(sheet)).toEqual({ B1: 0, B2: 1, A3: '"' });
});

test('carries a default column width over', async () => {
  const path = file('wide.xlsx');
  await convertWorkbook(workbook([], [record(0x55, 25), number(0, 0, 1)])).save(path);
  expect(pixelsOf((await openBook(path)).worksheets[0], 0)).toBe(184);
});

test('keeps the result of a formula that it cannot spell', async () => {
  const sheet = await firstSheet(workbook([], [formula(0, 0, double(7), [0x18, 1])]));
  expect([sheet.cell('A1').value, sheet.cell('A1').formula]).toEqual([7, undefined]);
});

test.each([
  [
    'a password on the workbook',
    () => workbook([record(0x2f, 1, 1, 1, Buffer.alloc(48))], []),
    'ENCRYPTED_FILE',
    /encrypted/,
  ],
  ['an XLSX file under rights management', () => compound({ EncryptedPackage: [1] }), 'ENCRYPTED_FILE', /encrypted/],
  ['a Word document', () => compound({ WordDocument: [1], 'ObjectPool/Workbook': [1] }), 'UNKNOWN_FORMAT', /Word/],
  ['Excel 4', () => record(0x409, 0, 0x10, 0), 'UNKNOWN_FORMAT', /Excel 4/],
  ['a short record', () => workbook([], [record(0x203, 0, 0)]), 'DAMAGED_FILE', /too short/],
])('says so for %s', async (_, make, code, message) => {
  await expect(readWorkbook(make())).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

test('refuses a directory whose sectors run in a circle', async () => {
  const file = workbook([], []);
  const [table, directory] = [file.readInt32LE(0x4c), file.readInt32LE(0x30)];
  file.writeInt32LE(directory, 512 * (table + 1) + 4 * directory);
  await expect(readWorkbook(file)).rejects.toThrow(/circle/);
});
