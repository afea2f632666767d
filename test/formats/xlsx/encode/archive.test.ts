import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import yauzl from 'yauzl';
import { ZipArchive } from '../../../../packages/formats/xlsx/encode/index.js';
import { memorySink } from './books.js';

/** Each entry's name and content by yauzl, which checks the sizes. The checksum is checked here. */
async function entriesOf(bytes) {
  const zip = await promisify(yauzl.fromBuffer)(bytes, {});
  const found = [];
  await new Promise((resolve, reject) =>
    zip
      .on('entry', (entry) => found.push(entry))
      .on('end', resolve)
      .on('error', reject),
  );
  return Promise.all(
    found.map(async (entry) => {
      const content = await buffer(await promisify(zip.openReadStream.bind(zip))(entry));
      expect(entry.crc32).toBe(crc32(content));
      return [entry.fileName, content.toString('hex')];
    }),
  );
}

async function zip(entries, level, blockBytes) {
  const sink = memorySink();
  const archive = new ZipArchive(sink, level, blockBytes);
  for (const [index, chunks] of entries.entries()) {
    archive.startEntry(`é/${index}`);
    for (const chunk of chunks) {
      const reused = Buffer.from(chunk);
      await archive.write(reused);
      reused.fill(0);
    }
    await archive.endEntry();
  }
  await archive.finish();
  return sink.bytes();
}

const joined = (entries) => entries.map((chunks, index) => [`é/${index}`, Buffer.concat(chunks).toString('hex')]);
const nowhere = { write: async () => {} };

describe('the archive', () => {
  it('gives back what it took, in the same bytes however it arrived, also with tiny blocks', async () => {
    const entries = fc.array(fc.array(fc.uint8Array({ max: 3, maxLength: 60 }), { maxLength: 4 }), { maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(entries, fc.nat(9), fc.integer({ min: 1, max: 100 }), async (given, level, blockBytes) => {
        const bytes = await zip(given, level, blockBytes);
        expect(await entriesOf(bytes)).toEqual(joined(given));
        const whole = given.map((chunks) => [Buffer.concat(chunks)]);
        expect((await zip(whole, level, blockBytes)).equals(bytes)).toBe(true);
      }),
      { seed: 5, numRuns: 60 },
    );
  });

  it('joins full-size blocks, whether or not they compress', async () => {
    const entries = [[Buffer.alloc(2 ** 21, 'rows '), randomBytes(700_000)], [Buffer.alloc(2 ** 20, 'even')]];
    expect(await entriesOf(await zip(entries, 2))).toEqual(joined(entries));
  });

  it('takes an entry that is deflated already', async () => {
    const content = Buffer.from('kept as it was '.repeat(9));
    const deflated = deflateRawSync(content);
    const sink = memorySink();
    const archive = new ZipArchive(sink, 2);
    const entry = {
      name: 'a',
      deflated: true,
      crc32: crc32(content),
      compressedSize: deflated.length,
      size: content.length,
    };
    await archive.addStored(entry, [deflated.subarray(0, 5), deflated.subarray(5)]);
    await archive.finish();
    expect(sink.bytes().includes(deflated)).toBe(true);
    expect(await entriesOf(sink.bytes())).toEqual([['a', content.toString('hex')]]);
  });

  it('refuses a part of 4 GiB', async () => {
    const archive = new ZipArchive(nowhere, 2);
    archive.startEntry('xl/worksheets/sheet1.xml');
    await archive.write(Buffer.alloc(10));
    // The size is checked before a byte is read.
    await expect(archive.write({ length: 2 ** 32 - 11 })).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('sheet1.xml would reach 4 GiB'),
    });
  });

  it('refuses a file of 4 GiB', async () => {
    const archive = new ZipArchive(nowhere, 2);
    const chunks = Array(2048).fill(Buffer.alloc(2 ** 20));
    const half = (name) =>
      archive.addStored({ name, deflated: false, crc32: 0, compressedSize: 2 ** 31, size: 2 ** 31 }, chunks);
    await half('first');
    await expect(half('second')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  it('refuses more entries than it can count', () => {
    const archive = new ZipArchive(nowhere, 2);
    for (let n = 0; n < 65_534; n++) archive.startEntry('a');
    expect(() => archive.startEntry('a')).toThrow('at most 65534 parts');
  });

  it("passes on a sink's failure, and then leaves nothing running", async () => {
    let writes = 0;
    const full = new Error('disk full');
    const archive = new ZipArchive(
      { write: () => (++writes === 3 ? Promise.reject(full) : Promise.resolve()) },
      2,
      1000,
    );
    archive.startEntry('a');
    await expect(archive.write(Buffer.alloc(100_000))).rejects.toBe(full);
    await archive.discard();
    expect(writes).toBe(3);
  });
});
