import { Writable } from 'node:stream';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { convertWorkbook, openWorkbook, readWorkbook } from '../../packages/rowcast/read.js';
import { Workbook } from '../../packages/rowcast/workbook.js';

async function sheetWith(cells: Record<string, number>) {
  const book = new ExcelJS.Workbook();
  const sheet = book.addWorksheet('S');
  for (const [address, value] of Object.entries(cells)) sheet.getCell(address).value = value;
  return Buffer.from(await book.xlsx.writeBuffer());
}

function collector() {
  const chunks: Buffer[] = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(Buffer.from(chunk));
      done();
    },
  });
  return { chunks, stream };
}

test('long gaps keep every row in its place', async () => {
  const { chunks, stream } = collector();
  const input = await sheetWith({ B3: 1, C40000: 2, A40002: 3, A90000: 4 });
  await convertWorkbook(input).save(stream, { format: 'csv', csv: { null: 'né', encoding: 'utf-16le', bom: false } });
  const rows = Array.from({ length: 90_000 }, () => ['né', 'né', 'né']);
  [rows[2][1], rows[39_999][2], rows[40_001][0], rows[89_999][0]] = ['1', '2', '3', '4'];
  expect(Buffer.concat(chunks).toString('utf16le') === rows.map((row) => `${row}\r\n`).join('')).toBe(true);
});

test('a gap of 17 GB starts to stream at once, and can be cancelled', async () => {
  const workbook = new Workbook();
  workbook.addSheet('S').write('A1', 1).write('XFD1048576', 2);
  const conversion = convertWorkbook(await workbook.toBuffer(), { limits: { emptyCells: 2e10 } });
  for (const source of [workbook, conversion]) {
    const { chunks, stream } = collector();
    const controller = new AbortController();
    const timer = setInterval(() => chunks.length > 1 && controller.abort());
    const saved = source.save(stream, { format: 'csv', signal: controller.signal });
    await expect(saved.finally(() => clearInterval(timer))).rejects.toMatchObject({ code: 'ABORTED' });
    expect(chunks.length).toBeLessThan(1000);
  }
});

test.each([
  ['csv', { A1: 1, XFD7000: 2 }, undefined],
  ['zip', { A1: 1, XFD7000: 2 }, undefined],
  ['tsv', { A1: 1, C3: 2 }, 6],
] as const)('too many empty cells for %s are refused before a byte is written', async (format, cells, emptyCells) => {
  const { chunks, stream } = collector();
  const conversion = convertWorkbook(await sheetWith(cells), { limits: { emptyCells } });
  await expect(conversion.trim().join().save(stream, { format })).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('limits.emptyCells'),
  });
  expect(chunks).toEqual([]);
  expect(await conversion.save(collector().stream, { format: 'xlsx' })).toMatchObject({ rows: 2 });
});

test('a wide and sparse table comes in small batches, and its objects count towards the limit', async () => {
  const input = Buffer.from(`${Array.from({ length: 10_000 }, (_, i) => `h${i}`)}\n${'1\n'.repeat(300)}`);
  const lengths: number[] = [];
  for await (const sheet of openWorkbook(input, { header: 0, csv: { delimiter: ',' } }))
    for await (const { length } of sheet.batches({ signal: new AbortController().signal })) lengths.push(length);
  expect(Math.max(...lengths)).toBeLessThan(250);
  expect(lengths.reduce((sum, length) => sum + length)).toBe(300);
  const { sheets } = await readWorkbook(input, { header: 0, csv: { delimiter: ',' }, limits: { cells: 20_000 } });
  expect(() => sheets[0].objects()).toThrow(/3000000 keys/);
});

test('the gaps within the rows of an opened workbook count towards the limit', async () => {
  const limits = { cells: 30 };
  await Workbook.open(await sheetWith({ A1: 1, B1: 2, A900000: 3 }), { limits });
  await expect(Workbook.open(await sheetWith({ A1: 1, ALL1: 2 }), { limits })).rejects.toThrow('too many cells');
});
