import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exportQuery, exportStream } from '../../../packages/rowcast/index.js';
import { tempFiles } from '../../support/files.js';
import { typedSource } from '../../support/sheets.js';

const file = tempFiles();

async function csv(data, options = {}) {
  const stream = exportStream(data, { format: 'csv', ...options });
  const bytes = Buffer.concat(await stream.toArray());
  const { warnings } = await stream.report;
  return { bytes, text: bytes.toString(), warnings, codes: warnings.map(({ code }) => code) };
}

const field = async (type, value, options) =>
  (await csv(typedSource({ a: [type, value] }), { header: false, ...options })).text.replace(/^\ufeff|\r\n$/g, '');

describe('the two dialects', () => {
  it.each([
    ['decimal', '-12345678901234567890.50', '-12345678901234567890.50'],
    ['float', '-Infinity', "'-Infinity"],
    ['boolean', 't', 'TRUE'],
    [{ type: 'integer', flag: true }, '0', 'FALSE'],
    ['binary', '\\x00ff', '0x00FF'],
    ['timestamptz', '2024-06-30 23:30:00.123456+09', '2024-06-30 23:30:00.123456'],
    ['timestamp', '2024-06-30T23:30:00', '2024-06-30 23:30:00'],
    ['date', '-infinity', "'-infinity"],
    ['duration', '1 day 06:00:00', '30:00:00'],
    ['duration', '-00:10:00', "'-00:10:00"],
    ['text', '+1', "'+1"],
    ['text', '\t=1', "'\t=1"],
  ])('spell the %j %j', async (type, value, excel) => {
    expect([await field(type, value, {}), await field(type, value, { csv: { dialect: 'plain' } })]).toEqual([
      excel,
      value,
    ]);
  });

  it('move instants to timeZone with every fraction', async () => {
    const moved = (dialect) =>
      field('timestamptz', '2024-06-30 23:30:00.123456+00', { timeZone: 'Asia/Kolkata', csv: { dialect } });
    expect([await moved('excel'), await moved('plain')]).toEqual([
      '2024-07-01 05:00:00.123456',
      '2024-07-01 05:00:00.123456+05:30',
    ]);
  });

  it('quote what a reader would mistake', async () => {
    const plain = { csv: { dialect: 'plain' } };
    expect(
      (
        await csv(
          [
            { ID: 'ID', b: '' },
            { ID: '\\.', b: null },
          ],
          plain,
        )
      ).text,
    ).toBe('"ID",b\r\nID,""\r\n"\\.",\r\n');
    expect((await csv([{ a: null }, { a: 'NULL' }], { ...plain, nullText: 'NULL' })).text).toBe(
      'a\r\nNULL\r\n"NULL"\r\n',
    );
  });

  it('report the guard, which loses nothing', async () => {
    const { warnings } = await csv([{ a: 'x' }, { a: '=1' }, { a: '@b' }], { strict: true });
    expect(warnings).toMatchObject([{ code: 'FORMULA_GUARDED', column: 'a', count: 2, firstRow: 2 }]);
  });
});

describe('options', () => {
  const data = [{ a: 1.5, b: "it's 1.5; ok" }];
  it.each([
    [{ delimiter: ';', decimal: ',', newline: '\n', bom: false }, 'a;b\n1,5;"it\'s 1.5; ok"\n'],
    [{ decimal: ',', dialect: 'plain', bom: true }, '\ufeffa,b\r\n"1,5",it\'s 1.5; ok\r\n'],
    [{ quote: 'all', bom: false }, '"a","b"\r\n"1.5","it\'s 1.5; ok"\r\n'],
    [{ quote: "'", delimiter: '§', bom: false }, "a§b\r\n1.5§'it''s 1.5; ok'\r\n"],
  ])('%j', async (options, text) => {
    expect((await csv(data, { csv: options })).text).toBe(text);
  });

  it.each([
    { delimiter: '"' },
    { delimiter: '' },
    { encoding: 'klingon' },
    { encoding: 'latin1', bom: true },
    { newline: ';' },
  ])('refuse %j', async (options) => {
    await expect(csv(data, { csv: options })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  });

  it('follow the extension to tabs and gzip', async () => {
    const path = file('a.tsv.gz');
    await exportQuery([{ a: 'x,y', b: 'x\ty' }], path);
    expect(gunzipSync(readFileSync(path)).toString()).toBe('\ufeffa\tb\r\nx,y\t"x\ty"\r\n');
  });

  it('report content that CSV cannot hold, and write computed values', async () => {
    const computed = [
      { header: 'c', formula: '[@a]*2', value: (row) => row.a * 2 },
      { header: 'd', formula: '1' },
    ];
    const { text, codes } = await csv([{ a: 2 }], { title: 'x', computed });
    expect([text, codes]).toEqual(['\ufeffa,c\r\n2,4\r\n', ['FEATURE_DROPPED', 'FEATURE_DROPPED']]);
  });
});

describe('encodings', () => {
  it('replace and report a character that they lack', async () => {
    const data = [{ a: 'é€' }, { a: 'Ł🚀' }];
    const { bytes, warnings } = await csv(data, { csv: { encoding: 'windows-1252' } });
    expect([...bytes]).toEqual([97, 13, 10, 0xe9, 0x80, 13, 10, 63, 63, 13, 10]);
    expect(warnings).toMatchObject([{ code: 'CHARACTER_REPLACED', column: 'a', firstRow: 2, count: 1 }]);
    await expect(csv(data, { encoding: 'windows-1252', strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS' });
  });

  it('have one byte-order mark in UTF-16, however long the file', async () => {
    const { bytes } = await csv(Array(60_000).fill({ a: '漢字🚀' }), { csv: { encoding: 'utf-16le' } });
    expect(bytes.toString('utf16le') === `\ufeffa\r\n${'漢字🚀\r\n'.repeat(60_000)}`).toBe(true);
  });

  it('report half a surrogate pair', async () => {
    expect(await csv([{ a: 'x\ud83d' }])).toMatchObject({
      text: '\ufeffa\r\nx\ufffd\r\n',
      codes: ['CHARACTER_REPLACED'],
    });
  });
});

describe('looking ahead', () => {
  it('keeps a key that first appears far down', async () => {
    const { text } = await csv(Array.from({ length: 9000 }, (_, n) => (n < 8999 ? { n } : { n, late: 'x' })));
    const lines = text.split('\r\n');
    expect([lines[0], lines[1], lines[9000]]).toEqual(['\ufeffn,late', '0,', '8999,x']);
  });

  it('writes a flag column with other values as numbers', async () => {
    expect((await csv(typedSource({ a: [{ type: 'integer', flag: true }, '1', '2'] }, 1))).text).toBe(
      '\ufeffa\r\n1\r\n2\r\n',
    );
  });
});

it('equals a simple encoder, and reads back equal', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ,;"\r\n\té€🚀=-') });
  const rows = fc.array(fc.tuple(fc.option(text), fc.option(text)), { minLength: 1 });
  const property = fc.asyncProperty(
    rows,
    fc.constantFrom(',', ';', '\t', '€'),
    fc.integer({ min: 1, max: 5 }),
    async (records, delimiter, size) => {
      const source = typedSource(
        { a: ['text', ...records.map(([a]) => a)], b: ['text', ...records.map(([, b]) => b)] },
        size,
      );
      const written = (await csv(source, { header: false, csv: { dialect: 'plain', delimiter } })).text;
      const string = (value) => ({ value, quoted: /[\r\n]/.test(value), quoted_empty: value === '' });
      expect(written).toBe(stringify(records, { delimiter, record_delimiter: '\r\n', cast: { string } }));
      const cast = (value, { quoting }) => (value === '' && !quoting ? null : value);
      expect(parse(written, { delimiter, record_delimiter: '\r\n', cast })).toEqual(records);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 150 });
});
