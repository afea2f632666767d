import { createReadStream, readFileSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { OfficePackage } from '../../packages/formats/xlsx/decode/index.js';
import { limitsOf } from '../../packages/read/index.js';
import { convertWorkbook, RowcastError, readWorkbook } from '../../packages/rowcast/read.js';
import { bufferSource } from '../../packages/sheet/index.js';
import { tempFiles } from '../support/files.js';
import { xlsxWith, zipped } from '../support/reading.js';
import { sampleBook } from './sample-book.js';

const file = tempFiles();
const ours = {};
const parts = {};
const failure = (input, options?) =>
  readWorkbook(input, options).then(
    () => ({ code: 'none' }),
    (error) => error,
  );

beforeAll(async () => {
  const sample = await sampleBook();
  for (const format of ['xlsx', 'xls', 'xml', 'csv']) {
    const path = file(`ours.${format}`);
    await convertWorkbook(sample, { sheets: format === 'csv' ? 0 : undefined }).save(path);
    ours[format] = readFileSync(path);
  }
  const opened = await OfficePackage.open(bufferSource(ours.xlsx), limitsOf({}));
  for (const { name } of opened.archive.entries) parts[name] = Buffer.from(await opened.text(name));
});

test.each([
  ['PDF', () => Buffer.from('%PDF-1.7\n')],
  ['image', () => Buffer.from('89504e470d0a1a0a', 'hex')],
  ['HTML', () => Buffer.from('\ufeff<html><table><tr><td>1</td></tr></table>')],
  ['JSON', () => Buffer.from('[{"a": 1}]')],
  ['root <feed>', () => Buffer.from('<?xml version="1.0"?><feed/>')],
  ['binary data', () => Buffer.from(Array.from({ length: 500 }, (_, i) => (i * 37) % 251))],
  ['Word', () => zipped({ 'word/document.xml': '<a/>' })],
  ['OpenDocument', () => zipped({ 'content.xml': '<a/>' })],
  ['XLSB', () => zipped({ 'xl/workbook.bin': '' })],
  ['ZIP archive without', () => zipped({ 'notes.txt': '' })],
])('a foreign file is called %s', async (what, make) => {
  expect(await failure(await make())).toMatchObject({ code: 'UNKNOWN_FORMAT', message: expect.stringContaining(what) });
});

test.each(['xlsx', 'xls', 'xml'])('%s that is cut short is called truncated, by name', async (format) => {
  const path = file(`cut.${format}`);
  for (const share of [0, 0.05, 0.3, 0.6, 0.8]) {
    writeFileSync(path, ours[format].subarray(0, ours[format].length * share));
    expect(await failure(path), `at ${share}`).toMatchObject({
      code: 'TRUNCATED_FILE',
      message: expect.stringContaining(path),
    });
  }
  expect((await failure(gzipSync(ours[format]).subarray(0, 200))).code).toBe('TRUNCATED_FILE');
});

test('an encrypted archive and a wrong checksum are told apart', async () => {
  const changed = async (offset) => {
    const zip = await xlsxWith('');
    zip[zip.lastIndexOf('PK\x01\x02') + offset] ^= 1;
    return zip;
  };
  expect((await failure(await changed(8))).code).toBe('ENCRYPTED_FILE');
  expect((await failure(await changed(16))).message).toMatch(/damaged.*checksum/);
});

test('an input that cannot be read fails, also while it waits its turn', async () => {
  expect((await failure(file('missing.xlsx'))).code).toBe('READ_FAILED');
  expect((await failure([ours.xlsx, createReadStream(file('missing.xlsx'))])).code).toBe('READ_FAILED');
  expect((await failure(42)).code).toBe('INVALID_SOURCE');
});

describe('limits', () => {
  test.each([
    ['xlsx', 'unpackedBytes'],
    ['xls', 'unpackedBytes'],
    ['xlsx', 'stringTableBytes'],
    ['xls', 'stringTableBytes'],
    ['xlsx', 'partBytes'],
    ['xml', 'partBytes'],
    ['csv', 'partBytes'],
    ['xlsx', 'xmlDepth'],
    ['xml', 'xmlDepth'],
    ['csv', 'cells'],
  ])('%s is refused past %s', async (format, limit) => {
    const error = await failure(ours[format], { limits: { [limit]: 3 } });
    expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(`limits.${limit}`) });
  });

  test('deep nesting is refused until the limit is raised', async () => {
    const deep = await xlsxWith(`<row><c>${'<a>'.repeat(200)}${'</a>'.repeat(200)}</c></row>`);
    expect((await failure(deep)).code).toBe('LIMIT_EXCEEDED');
    expect((await failure(deep, { limits: { xmlDepth: 300 } })).code).toBe('none');
  });

  test('a part cannot get past them by understating its size, nor gzip by having none', async () => {
    const zip = await xlsxWith('<row/>'.repeat(100_000));
    zip.writeUInt32LE(100, zip.lastIndexOf('PK\x01\x02') + 24);
    expect((await failure(zip)).message).toMatch(/longer than its stated 100 bytes/);
    expect((await failure(gzipSync(Buffer.alloc(1e6, 'a\n')), { limits: { unpackedBytes: 1e5 } })).code).toBe(
      'LIMIT_EXCEEDED',
    );
  });
});

test('no DTD is processed', async () => {
  const own = file('own.txt');
  writeFileSync(own, 'text of another file');
  const dtd = `<!DOCTYPE a [<!ENTITY e SYSTEM "file://${own}">]>`;
  const files = [
    Buffer.from(`${dtd}<Workbook><Worksheet Name="&e;"/></Workbook>`),
    await xlsxWith('', { 'xl/sharedStrings.xml': `${dtd}<sst><si><t>&e;</t></si></sst>` }),
    await xlsxWith('', { 'xl/styles.xml': `${dtd}<styleSheet>&e;</styleSheet>` }),
  ];
  for (const each of files)
    expect(await failure(each)).toMatchObject({ code: 'UNSUPPORTED', message: expect.stringContaining('DTD') });
});

describe('a damaged file gets an answer or a RowcastError', () => {
  const numRuns = Number(process.env.ROWCAST_DAMAGE_RUNS ?? 120);
  const place = fc.noBias(fc.nat(1e6));
  const edits = fc.array(
    fc.tuple(fc.constantFrom('byte', 'byte', 'word', 'number', 'number', 'drop', 'repeat', 'cut'), place, place),
    { minLength: 1, maxLength: 3 },
  );
  const NUMBERS = ['', '0', '-1', '1.5', '99999', '4294967296', '1e308', 'NaN'];

  function damage(original, [kind, where, what]) {
    const bytes = Buffer.from(original);
    const at = where % (bytes.length || 1);
    if (kind === 'byte') return bytes.fill(what & 255, at, Math.min(at + 1, bytes.length));
    if (kind === 'word') return bytes.fill(what & 1 ? 255 : 0, at, Math.min(at + 4, bytes.length));
    if (kind === 'cut') return bytes.subarray(0, at);
    if (kind !== 'number')
      return Buffer.concat([
        bytes.subarray(0, at + (kind === 'repeat' ? what % 60 : 0)),
        bytes.subarray(at + (kind === 'drop' ? what % 60 : 0)),
      ]);
    const text = bytes.toString('latin1');
    const numbers = [...text.matchAll(/(?<=[>"A-Z,])\d+/g)];
    const { index = 0, 0: digits = '' } = numbers[where % numbers.length] ?? {};
    return Buffer.from(
      text.slice(0, index) + NUMBERS[what % NUMBERS.length] + text.slice(index + digits.length),
      'latin1',
    );
  }

  async function survives(bytes) {
    try {
      const { sheets } = await readWorkbook(bytes);
      JSON.stringify(sheets.map((sheet) => [sheet.rows, sheet.objects()]));
      await convertWorkbook(bytes).save(new Writable({ write: (_chunk, _encoding, done) => done() }));
    } catch (error) {
      if (!(error instanceof RowcastError) || error.code === 'INTERNAL') throw error;
    }
  }

  test.each(['xlsx', 'xls', 'xml', 'csv'])('as %s', async (format) => {
    await fc.assert(
      fc.asyncProperty(edits, (list) => survives(list.reduce(damage, ours[format]))),
      { seed: 11, numRuns },
    );
  });

  test('inside a sound ZIP archive', async () => {
    const names = Object.keys(parts).filter((name) => !/theme|Content_Types/.test(name));
    const property = fc.asyncProperty(
      fc.constantFrom(...names, ...Array(6).fill('xl/worksheets/sheet1.xml')),
      edits,
      async (name, list) => survives(await zipped({ ...parts, [name]: list.reduce(damage, parts[name]) })),
    );
    await fc.assert(property, { seed: 12, numRuns });
  });
});
