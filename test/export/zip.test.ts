import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { fromBufferPromise } from 'yauzl';
import { exportBuffer, exportQuery, exportResponse, exportSheets } from '../../packages/rowcast/index.js';
import { convertWorkbook } from '../../packages/rowcast/read.js';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { series, testDatabases } from '../support/databases.js';
import { levelledOff, noisyRows, watchedRows } from '../support/downloads.js';
import { tempFiles } from '../support/files.js';

const file = tempFiles();
const PLAIN = { format: 'zip', csv: { dialect: 'plain', newline: '\n' } } as const;
const TWO = [
  { data: [{ a: 1 }], sheet: 'One' },
  { data: [{ b: 'é' }, { b: 'x' }], sheet: 'Two' },
];
const TWO_FILES = { 'One.csv': 'a\n1\n', 'Two.csv': 'b\né\nx\n' };

async function unzip(bytes: Buffer, encoding: BufferEncoding = 'utf8') {
  const zip = await fromBufferPromise(bytes);
  const files: Record<string, string> = {};
  for await (const entry of zip.eachEntry())
    files[entry.fileName] = (await buffer(await zip.openReadStreamPromise(entry))).toString(encoding);
  return files;
}

describe.each(testDatabases())('a .zip from $dialect', (db) => {
  it('has a whole CSV file for each query, from a pool of one connection', async () => {
    const knex = db.open({ pool: { min: 0, max: 1 } });
    const query = (count) => knex.raw(`select n from ${series(db.dialect, count)}`);
    const path = file('all.zip');
    const events: object[] = [];
    const onProgress = (event) => events.push(event);
    const report = await exportSheets([{ data: query(5000) }, { data: query(3) }], path, { onProgress });
    expect(await unzip(readFileSync(path))).toEqual({
      'Sheet1.csv': (await exportBuffer(query(5000), { format: 'csv' })).toString(),
      'Sheet2.csv': (await exportBuffer(query(3), { format: 'csv' })).toString(),
    });
    expect(report).toMatchObject({ rows: 5003, sheets: [{ rows: 5000 }, { rows: 3 }], warnings: [] });
    expect(events.at(-1)).toMatchObject({ phase: 'done', rows: 5003, bytes: report.bytes });
  });
});

describe('a .zip', () => {
  it('is a download', async () => {
    const response = await exportResponse(TWO, { filename: 'all.zip', csv: PLAIN.csv });
    expect(response.headers.get('content-type')).toBe('application/zip');
    expect(response.headers.get('content-disposition')).toBe('attachment; filename="all.zip"');
    expect(await unzip(Buffer.from(await response.arrayBuffer()))).toEqual(TWO_FILES);
  });

  it('has clean and distinct names, and reports each change', async () => {
    const named = (name) => ({ name, async *batches() {} });
    const sheets = ['a<b', 'A_b', 'CON', 'nul.x', '..', 'Sheet1', 'Sheet1'].map((sheet) => ({ data: [[1]], sheet }));
    const bytes = await exportBuffer([...sheets, { data: [[1]] }, { data: named('../up') }], PLAIN);
    const names = ['a_b', 'A_b (2)', 'CON_', 'nul_.x', '__', 'Sheet1', 'Sheet1 (2)', 'Sheet2', '_._up'];
    expect(Object.keys(await unzip(bytes))).toEqual(names.map((name) => `${name}.csv`));
    expect(bytes.report.sheets.map(({ name }) => name)).toEqual(names);
    expect(bytes.report.warnings.filter(({ code }) => code === 'SHEET_RENAMED')).toHaveLength(7);
  });

  it('applies the encoding and the compression, and gives equal bytes at any time', async () => {
    expect(await unzip(await exportBuffer(TWO, { ...PLAIN, encoding: 'latin1' }), 'latin1')).toEqual(TWO_FILES);
    const rows = [...noisyRows(8000)];
    const [stored, packed, again] = await Promise.all(
      [0, 6, 6].map((compression) => exportBuffer(rows, { ...PLAIN, compression })),
    );
    expect(await unzip(stored)).toEqual(await unzip(packed));
    expect(packed.length).toBeLessThan(stored.length);
    expect(again.equals(packed)).toBe(true);
    // The DOS time and date of the first entry: noon on 1 January 1980.
    expect([packed.readUInt16LE(10), packed.readUInt16LE(12)]).toEqual([12 << 11, 33]);
  });

  it('leaves the old file when a later table fails', async () => {
    const path = file('kept.zip');
    writeFileSync(path, 'old');
    const failing = watchedRows(9000, () => Promise.reject(new Error('broken')));
    const saving = exportSheets([...TWO, { data: failing, lookahead: 0 }], path);
    await expect(saving).rejects.toMatchObject({ code: 'SOURCE_FAILED' });
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(dirname(path)).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  it('waits for a stalled stream, and stops when that is destroyed', async () => {
    const rows = watchedRows(1_000_000);
    const stalled = new Writable({ write() {} });
    const saving = exportQuery(rows, stalled, { ...PLAIN, lookahead: 0 });
    expect(await levelledOff(() => rows.state.read)).toBeLessThan(100_000);
    stalled.destroy();
    await expect(saving).rejects.toMatchObject({ code: 'DESTINATION_CLOSED' });
    expect(rows.state.closed).toBe(true);
  });

  it.each([{ gzip: true }, { append: true }])('refuses %j', async (options) => {
    const path = file('refused.zip');
    await expect(exportSheets(TWO, path, options)).rejects.toThrow(/zip/i);
    expect(existsSync(path)).toBe(false);
  });

  it('takes the sheets of a workbook, of a streaming one and of a conversion', async () => {
    const path = file('streamed.zip');
    const [workbook, streaming] = [new Workbook(), Workbook.stream(path, PLAIN)];
    for (const book of [workbook, streaming]) {
      book.addSheet('One').appendRow(['a']).appendRow([1]);
      book.addSheet('Two').appendRow(['b']).appendRow(['é']).appendRow(['x']);
    }
    expect(await unzip(await workbook.toBuffer(PLAIN))).toEqual(TWO_FILES);
    await streaming.save();
    expect(await unzip(readFileSync(path))).toEqual(TWO_FILES);
    const report = await convertWorkbook(await exportBuffer(TWO)).save(path, PLAIN);
    expect(await unzip(readFileSync(path))).toEqual(TWO_FILES);
    expect(report.sheets.map(({ name }) => name)).toEqual(['One', 'Two']);
  });
});
