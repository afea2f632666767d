import { createDecipheriv, createHash, createHmac, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import CFB from 'cfb';
import ExcelJS from 'exceljs';
import officeCrypto from 'officecrypto-tool';
import { describe, expect, it } from 'vitest';
import { writeCompoundFile } from '../../packages/formats/encryption/compound-file.js';
import { exportBuffer, exportResponse, exportRows, FORMATS } from '../../packages/rowcast/index.js';
import { convertWorkbook } from '../../packages/rowcast/read.js';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { noisyRows } from '../support/downloads.js';
import { tempFiles } from '../support/files.js';

const file = tempFiles();
const password = 'pässwörd 🔑';
const ROWS = [{ a: 'secret' }];
const streamOf = (bytes: Buffer, name: string) =>
  Buffer.from(CFB.find(CFB.read(bytes, { type: 'buffer' }), name).content);
const hash = (...parts: Buffer[]) => createHash('sha512').update(Buffer.concat(parts)).digest();
const aes = (key: Buffer, iv: Buffer, data: Buffer) =>
  createDecipheriv('aes-256-cbc', key.subarray(0, 32), iv.subarray(0, 16)).setAutoPadding(false).update(data);

/** The second row's first value on each sheet. */
async function decrypted(bytes: Buffer) {
  expect(officeCrypto.isEncrypted(bytes)).toBe(true);
  const book = await new ExcelJS.Workbook().xlsx.load(await officeCrypto.decrypt(bytes, { password }));
  return book.worksheets.map((sheet) => sheet.getCell('A2').value);
}

describe('password', () => {
  it('gives the plain package, encrypted, with a checksum that holds', async () => {
    const rows = [...noisyRows(8000)];
    const properties = { created: new Date(0) };
    const bytes = await exportBuffer(rows, { password, properties });
    expect(bytes.report).toMatchObject({ bytes: bytes.length, warnings: [] });
    expect((await officeCrypto.decrypt(bytes, { password })).equals(await exportBuffer(rows, { properties }))).toBe(
      true,
    );

    // officecrypto-tool does not check the HMAC.
    const info = streamOf(bytes, 'EncryptionInfo').toString();
    const field = (name, index = 0) =>
      Buffer.from([...info.matchAll(RegExp(` ${name}="(.*?)"`, 'g'))][index][1], 'base64');
    const block = (hex) => Buffer.from(hex, 'hex');
    let spun = hash(field('saltValue', 1), Buffer.from(password, 'utf16le'));
    for (let i = 0; i < 100_000; i++) spun = hash(Buffer.from(Uint32Array.of(i).buffer), spun);
    const key = aes(hash(spun, block('146e0be7abacd0d6')), field('saltValue', 1), field('encryptedKeyValue'));
    const hmacKey = aes(key, hash(field('saltValue'), block('5fb2ad010cb9e1f6')), field('encryptedHmacKey'));
    const hmac = aes(key, hash(field('saltValue'), block('a0677f02b22c8433')), field('encryptedHmacValue'));
    expect(createHmac('sha512', hmacKey).update(streamOf(bytes, 'EncryptedPackage')).digest()).toEqual(hmac);
  });

  it('encrypts a download, a streaming workbook, a conversion and an opened workbook', async () => {
    const plain = await exportBuffer(ROWS);
    const response = await exportResponse(ROWS, { password });
    const [streamed, converted] = [file('streamed.xlsx'), file('converted.xlsx')];
    const streaming = Workbook.stream(streamed, { password });
    streaming.addSheet().appendRow(['a']).appendRow(['secret']);
    await streaming.save();
    await convertWorkbook(plain).save(converted, { password });
    const files = [Buffer.from(await response.arrayBuffer()), readFileSync(streamed), readFileSync(converted)];
    files.push(await (await Workbook.open(plain)).toBuffer({ password }));
    for (const bytes of files) expect(officeCrypto.isEncrypted(bytes)).toBe(true);
    expect(await decrypted(files[3])).toEqual(['secret']);
  });

  it('opens the file that it appends to, and leaves one that it cannot open', async () => {
    const path = file('log.xlsx');
    const append = (options) => exportRows([{ a: 'more' }], path, { append: true, ...options });
    writeFileSync(path, officeCrypto.encrypt(await exportBuffer(ROWS), { password }));
    await append({ password });
    const before = readFileSync(path);
    expect(await decrypted(before)).toEqual(['secret', 'more']);
    await expect(append({})).rejects.toMatchObject({ code: 'ENCRYPTED_FILE', message: /Give its password/ });
    await expect(append({ password: 'other' })).rejects.toThrow(/another password/);
    expect(readFileSync(path).equals(before)).toBe(true);
    before[600] ^= 1;
    await expect(exportBuffer(ROWS, { template: before, password })).rejects.toThrow(/content was changed/);
  });

  it.each(Object.keys(FORMATS).filter((format) => format !== 'xlsx'))('is refused by %s', async (format) => {
    const path = file(`refused.${format}`);
    const error = await exportRows(ROWS, path, { password }).catch((error) => error);
    expect(error).toMatchObject({ code: 'INVALID_OPTION', message: expect.stringMatching(/Only XLSX/) });
    expect(existsSync(path)).toBe(false);
  });

  it.each([[''], [null], [86753], ['86753'.repeat(60)], [['86753']]])(
    'is not shown when it is refused',
    async (bad) => {
      const error = await exportBuffer(ROWS, { password: bad }).catch((error) => error);
      expect(error.code).toBe('INVALID_OPTION');
      expect(inspect(error)).not.toContain('86753');
    },
  );

  it('is reported when it is undefined', async () => {
    const { report } = await exportBuffer(ROWS, { password: undefined });
    expect(report.warnings).toMatchObject([
      { code: 'OPTION_IGNORED', message: expect.stringMatching(/not encrypted/) },
    ]);
  });

  it('lets the event loop turn while it hashes, and can be cancelled then', async () => {
    const controller = new AbortController();
    const onProgress = ({ phase }) => phase === 'writing' && setTimeout(() => controller.abort(), 20);
    const saving = exportBuffer(ROWS, { password, onProgress, signal: controller.signal });
    await expect(saving).rejects.toMatchObject({ code: 'ABORTED' });
  });

  it('counts the waiting file against maxTempBytes', async () => {
    const rows = Array.from({ length: 300 }, () => [randomBytes(10_000).toString('base64')]);
    const saving = exportBuffer(rows, { password, lookahead: 0, maxTempBytes: 0 });
    await expect(saving).rejects.toThrow(/maxTempBytes.*an encrypted file waits there/);
  });
});

describe('the compound file', () => {
  // Around the mini stream's cutoff, the header's 109 FAT sectors, and the end of the first DIFAT sector.
  it.each([1, 4095, 4096, 4097, 13_840 * 512, 13_841 * 512, 29_968 * 512, 29_969 * 512])(
    'holds a stream of %i bytes',
    async (size) => {
      const [big, chunks] = [Buffer.alloc(size, 'seven b'), [] as Buffer[]];
      const write = async (chunk) => void chunks.push(Buffer.from(chunk));
      await writeCompoundFile({ Big: big, Folder: { Small: Buffer.from('small') } }, { write });
      const container = CFB.read(Buffer.concat(chunks), { type: 'buffer' });
      expect(Buffer.from(CFB.find(container, '/Big').content).equals(big)).toBe(true);
      expect(Buffer.from(CFB.find(container, '/Folder/Small').content).toString()).toBe('small');
    },
  );
});
