import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { exportQuery } from '../../packages/rowcast/index.js';
import { VALUE_TYPES } from '../../packages/table/index.js';
import { tempFiles } from '../support/files.js';
import { hasPython, python } from '../support/outside-tools.js';
import { openBook } from '../support/sheets.js';
import { exporter } from './support.js';

const file = tempFiles();
const xlsx = exporter();

/** A column of each type, all pointing into one buffer, with the values end to end. */
function sourceOf(values: readonly Buffer[], types: readonly string[] = [...VALUE_TYPES, 'mixed']) {
  let at = 0;
  const ends = Int32Array.from(values, ({ length }) => (at += length));
  const vector = { bytes: Buffer.concat(values), starts: ends.map((end, i) => end - values[i].length), ends };
  const columns = types.map((type) => ({ name: type, type }));
  return {
    async *batches() {
      yield { columns, length: values.length, vectors: columns.map(() => vector) };
    },
  };
}

const piece = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc
    .constantFrom('1', '2024-05-06', ' 07:08', '\\', 'é', '😀', '\uffff', ',', '"', '\r\n', '<&')
    .map((text) => Buffer.from(text)),
  fc
    .constantFrom([0xed, 0xa0, 0x80], [0xc0, 0x80], [0xf4, 0x90, 0x80, 0x80], [0xc3], [0xa9])
    .map((bytes) => Buffer.from(bytes)),
);
const values = fc.array(
  fc.array(piece, { maxLength: 3 }).map((pieces) => Buffer.concat(pieces)),
  { minLength: 30, maxLength: 60 },
);

/** Each opens a file with a reader that is not ours, and counts its rows. */
const READERS = {
  xlsx: async (path) => (await openBook(path)).worksheets[0].rowCount,
  xml: (path) => {
    expect(isUtf8(readFileSync(path))).toBe(true);
    let rows = 0;
    const parser = new SaxesParser();
    parser.on('opentag', ({ name }) => {
      if (name === 'Row') rows++;
    });
    parser.write(readFileSync(path, 'utf8')).close();
    return rows;
  },
  csv: (path) => {
    expect(isUtf8(readFileSync(path))).toBe(true);
    return parse(readFileSync(path), { bom: true }).length;
  },
  xls: (path) => python('import sys, xlrd; print(xlrd.open_workbook(sys.argv[1]).sheet_by_index(0).nrows)', path),
};

const formats = Object.keys(READERS).filter((format) => format !== 'xls' || hasPython());

it.each(formats)('writes a sound .%s file from any bytes under any type', async (format) => {
  const property = fc.asyncProperty(values, async (given) => {
    const path = file(`out.${format}`);
    const { warnings } = await exportQuery(sourceOf(given), path);
    expect(await READERS[format](path)).toBe(given.length + 1);
    const replaced = warnings.find(
      ({ code, column, message }) => code === 'CHARACTER_REPLACED' && column === 'text' && message.includes('UTF-8'),
    );
    expect(replaced?.count ?? 0).toBe(given.filter((bytes) => !isUtf8(bytes)).length);
  });
  await fc.assert(property, { seed: 13, numRuns: format === 'xls' ? 3 : 8, endOnFailure: true });
});

it('finds a character that two values share, and fails under strict', async () => {
  const source = sourceOf([Buffer.from('ok'), Buffer.of(0x61, 0xc3), Buffer.of(0xa9)], ['text']);
  expect((await xlsx(source)).column).toEqual(['ok', 'a\ufffd', '\ufffd']);
  await expect(xlsx(source, { strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS', row: 2, column: 'text' });
});

it('refuses a value that lies outside its bytes', async () => {
  const vectors = [{ bytes: Buffer.from('ab'), starts: Int32Array.of(1), ends: Int32Array.of(9) }];
  const source = {
    async *batches() {
      yield { columns: [{ name: 'a', type: 'text' }], length: 1, vectors };
    },
  };
  await expect(xlsx(source)).rejects.toMatchObject({ code: 'INVALID_SOURCE', column: 'a' });
});
