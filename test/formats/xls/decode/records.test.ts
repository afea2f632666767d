import CFB from 'cfb';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { convertWorkbook, readWorkbook } from '../../../../packages/rowcast/read.js';
import { Workbook } from '../../../../packages/rowcast/workbook.js';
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

const ODDITY = { code: 'FILE_ODDITY', count: 1 };
const dated = [record(0x41e, 164, 4, [0], 'd/mm'), xf(0), xf(164)];

test.each([
  ['Format', [record(0x41e, 164, 40, [0], 'd/mm'), xf(0), xf(164)], []],
  ['XF', [dated[0], record(0xe0, 0), xf(164)], []],
  ['XF', [dated[0], xf(0), record(0xe0, 0, 164)], []],
  ['Font', [record(0x31, 200), ...dated], []],
  ['Palette', [...dated, record(0x92, 56, 0)], []],
  ['Lbl', [...dated, record(0x18, 0)], []],
  ['SupBook', [...dated, record(0x1ae, 1)], []],
  ['ExternSheet', [...dated, record(0x17, 2, 0)], []],
  ['SST', [...dated, record(0xfc, 1, 0, 1, 0, 9, [0], 'ab')], []],
  ['Blank', dated, [record(0x201, [0])]],
  ['MergeCells', dated, [record(0xe5, 3, 0, 0)]],
  ['ColInfo', dated, [record(0x7d, 0)]],
])('a malformed %s record is a warning', async (name, globals, more) => {
  const { sheets, warnings } = await readWorkbook(workbook(globals, [number(0, 0, 45365, 1), ...more]));
  expect(byAddress(sheets[0])).toEqual({ A1: utc('2024-03-14T00:00') });
  expect(warnings).toMatchObject([{ ...ODDITY, message: expect.stringContaining(`type ${name} `) }]);
});

test('a formula that ends after its result keeps that', async () => {
  const { sheets, warnings } = await readWorkbook(workbook([], [record(0x06, 0, 0, 0, double(7))]));
  expect([byAddress(sheets[0]), warnings]).toMatchObject([{ A1: 7 }, [ODDITY]]);
});

test('reads cells under the record numbers of earlier versions', async () => {
  const renumbered = (type, column) => bytes(type, formula(0, column, double(3), [0x1e], 3).subarray(2));
  const early = (type, column, ...value) => record(type, 0, column, [0, 0, 0], ...value);
  const cells = [renumbered(0x406, 0), renumbered(0x206, 1), early(2, 2, 7), early(3, 3, double(1.5))];
  cells.push(early(4, 4, [2], 'ab'), early(5, 5, [1, 0]));
  const { sheets, warnings } = await readWorkbook(workbook([], cells));
  expect(byAddress(sheets[0])).toEqual({ A1: 3, B1: 3, C1: 7, D1: 1.5, E1: 'ab', F1: true });
  expect([sheets[0].cell('A1').formula, warnings]).toMatchObject(['3', [ODDITY]]);
});

test("reports the settings that it leaves behind, and takes none from a custom view's", async () => {
  const setup = (flags) => record(0xa1, 9, 100, 1, 1, 1, flags, 0, 0, double(0.3), double(0.3), 1);
  const globals = [record(0x12, 1), record(0x5b, 1, 0), record(0x1a9, 0)];
  const view = [record(0x1aa, 0), setup(0), record(0x1ab, 0)];
  const sheet = [record(0x0d, 0), setup(0x12), record(0x23e, 0x12), record(0x41, 900, 0, 0, 0, 1), record(0x9e, 0)];
  const book = await Workbook.open(workbook(globals, [...sheet, ...view]));
  const margins = { top: 1, right: 0.75, bottom: 1, left: 0.75 };
  expect(book.sheets[0].settings).toEqual({ active: true, print: { paper: 'a4', margins } });
  const text = JSON.stringify((await book.save(file('out.xls'))).warnings);
  const kinds = ['structure', 'read-only', 'custom views', 'calculation', 'draft', 'headings', 'split', 'criteria'];
  expect(kinds.filter((kind) => !text.includes(kind))).toEqual([]);
});

test('reads the built-in formats of other locales', async () => {
  const formats = [record(0x41e, 71, 8, [1], Buffer.from('ว/ด/ปปปป', 'utf16le')), xf(55), xf(71), xf(60)];
  const cells = [number(0, 0, 45365), number(0, 1, 0.5), number(0, 2, 45365, 1), number(0, 3, 2, 2)];
  expect(byAddress(await firstSheet(workbook(formats, cells)), 'text')).toEqual({
    A1: '2024-03-14',
    B1: '12:00:00',
    C1: '14/3/2024',
    D1: '2.00',
  });
});

test.each([
  ['a short packed number', () => workbook([], [record(0x27e, 0, 0, 0, 1)]), 'DAMAGED_FILE', /too short/],
  ['a formula without a result', () => workbook([], [record(0x06, 0, 0, 0, 1)]), 'DAMAGED_FILE', /too short/],
  [
    'a cell whose string is cut off',
    () => workbook([record(0xfc, 1, 0, 1, 0, 9, [0], 'ab')], [record(0xfd, 0, 0, 0, 0, 0)]),
    'DAMAGED_FILE',
    /A1 .* shared string 0/,
  ],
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
