import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BlockDeflater } from '../../../../packages/formats/xlsx/encode/zip/block-deflater.js';
import { codeLengths } from '../../../../packages/formats/xlsx/encode/zip/rows/huffman.js';
import { RowDeflater } from '../../../../packages/formats/xlsx/encode/zip/rows/row-deflater.js';
import { scriptArguments, start } from '../../../support/processes.js';

const noise = (length, seed = '') => createHash('shake128', { outputLength: length }).update(`${seed}`).digest();
const inflated = (blocks) => inflateRawSync(Buffer.concat([...blocks, deflateRawSync('')]));

function sheetRows(count) {
  const numbers = new Uint32Array(Uint8Array.from(noise(count * 32)).buffer);
  const cell = (row, at) => `<c r="${'ABCDEFGH'[at]}${row + 1}" s="${at}"><v>${numbers[row * 8 + at] % 1e6}</v></c>`;
  const row = (_, row) => `<row r="${row + 1}">${Array.from({ length: 8 }, (_, at) => cell(row, at)).join('')}</row>`;
  return Buffer.from(Array.from({ length: count }, row).join(''));
}

describe('the deflater for rows', () => {
  const piece = fc.oneof(
    fc
      .constantFrom('</v></c><c r="B', '</v>', '</t></is></c><c r="AB', '" s="1"><v>', '0', '12.5')
      .map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 30 }),
    fc.tuple(fc.nat(700), fc.string({ minLength: 1, maxLength: 5 })).map(([size, text]) => Buffer.alloc(size, text)),
    fc.tuple(fc.nat(300), fc.nat(3)).map(([size, seed]) => noise(size, seed)),
  );

  it('makes blocks that zlib inflates to any input, whatever came before', () => {
    const used = new RowDeflater();
    fc.assert(
      fc.property(fc.array(fc.array(piece, { maxLength: 80, size: 'max' }), { maxLength: 3 }), (lists) => {
        const inputs = lists.map((pieces) => Buffer.concat(pieces));
        const blocks = inputs.map((input) => used.deflate(input));
        expect(inflated(blocks).equals(Buffer.concat(inputs))).toBe(true);
        if (inputs.length > 0) expect(Buffer.compare(new RowDeflater().deflate(inputs[0]), blocks[0])).toBe(0);
      }),
      { seed: 18, numRuns: 150 },
    );
  });

  it('reaches back as far as deflate allows, and no further', () => {
    const deflater = new RowDeflater();
    const text = noise(200);
    for (const distance of [1025, 4096, 24_577, 32_767, 32_768, 32_769]) {
      const input = Buffer.concat([text, Buffer.alloc(distance - 200, '1'), text, Buffer.alloc(30, '1')]);
      expect(inflated([deflater.deflate(input)]).equals(input)).toBe(true);
    }
  });

  it('has a code and room for what its sample did not hold', () => {
    const rows = sheetRows(200);
    for (const parts of [
      [rows, noise(200_000)],
      [Buffer.alloc(30_000, 'a'), rows, noise(50_000)],
    ]) {
      const input = Buffer.concat(parts);
      expect(inflated([new RowDeflater().deflate(input)]).equals(input)).toBe(true);
    }
  });

  it('chooses complete codes within the limit, however uneven the counts', () => {
    const count = fc.nat(20).map((power) => (1 << power) - 1);
    fc.assert(
      fc.property(fc.array(count, { minLength: 2, maxLength: 286, size: 'max' }), (counts) => {
        const lengths = codeLengths(Int32Array.from(counts), 11);
        expect(Math.max(...lengths)).toBeLessThanOrEqual(11);
        expect(lengths.reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
      }),
      { seed: 18, numRuns: 50 },
    );
  });
});

describe('a long stream', () => {
  const BLOCK = 32 * 1024;
  async function sizeAgainstZlib(input, level = 2) {
    const blocks = [];
    const deflater = new BlockDeflater(level, async (block) => void blocks.push(Buffer.from(block)), BLOCK);
    await deflater.write(input);
    await deflater.end();
    const deflated = Buffer.concat(blocks);
    expect(inflateRawSync(deflated).equals(input)).toBe(true);
    let plain = 0;
    for (let at = 0; at < input.length; at += BLOCK)
      plain += deflateRawSync(input.subarray(at, at + BLOCK), { level }).length;
    return deflated.length / plain;
  }
  const rows = sheetRows(11_000);
  // zlib finds these numbers again, and the deflater for rows does not look for them.
  const repeats = Buffer.from(Array.from(noise(120_000), (byte) => `${(byte + 1) ** 7}`).join(' '));

  it('is smaller than zlib makes it if it holds rows', async () => {
    expect(await sizeAgainstZlib(rows)).toBeLessThan(0.95);
  });

  it('is left to zlib if that does better, and at level 0', async () => {
    expect(await sizeAgainstZlib(repeats)).toBeCloseTo(1, 2);
    expect(await sizeAgainstZlib(rows, 0)).toBeCloseTo(1, 2);
  });

  it('may change from one to the other', async () => {
    expect(await sizeAgainstZlib(Buffer.concat([rows, repeats, rows]))).toBeLessThan(1.2);
  });
});

describe('the worker of the built package', () => {
  const SCRIPT = `
    import { createHash } from 'node:crypto';
    import { Writable } from 'node:stream';
    import { Workbook } from 'rowcast/workbook';
    let workers = 0;
    process.on('worker', () => workers++);
    async function write(finish) {
      const hash = createHash('sha1');
      const workbook = Workbook.stream(new Writable({ write: (chunk, _, done) => done(void hash.update(chunk)) }), { format: 'xlsx' });
      const sheet = workbook.addSheet();
      for (let row = 0; row < 12_000; row++) {
        sheet.appendRow(Array.from({ length: 50 }, (_, at) => Math.floor(Math.sin(row * 50 + at) * 1e12) % 999_983));
        if (row % 1000 === 0) await workbook.flush();
      }
      if (finish) await workbook.save();
      return hash.digest('hex');
    }
    const [first, second] = await Promise.all([write(true), write(true), write(false)]);
    console.log(JSON.stringify({ first, second, workers }));`;

  it('is shared, lets the process end with a file left unfinished, and changes no byte', async () => {
    const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
    const run = async (flags) => {
      const { code, stdout, stderr } = await start(process.execPath, [...flags, ...scriptArguments(SCRIPT)]).ended;
      expect(code, stderr).toBe(0);
      return JSON.parse(stdout);
    };
    const [aside, forbidden] = await Promise.all([run([]), run([flag, '--allow-fs-read=*', '--allow-fs-write=*'])]);
    expect(aside).toEqual({ first: aside.second, second: aside.first, workers: availableParallelism() > 1 ? 1 : 0 });
    expect(forbidden).toEqual({ ...aside, workers: 0 });
  });
});
