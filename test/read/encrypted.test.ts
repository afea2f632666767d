import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import officeCrypto from 'officecrypto-tool';
import { describe, expect, test } from 'vitest';
import { exportBuffer } from '../../packages/rowcast/index.js';
import { convertWorkbook, openWorkbook, readWorkbook } from '../../packages/rowcast/read.js';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { noisyRows } from '../support/downloads.js';
import { tempFiles } from '../support/files.js';
import { startCli } from '../support/processes.js';
import { byAddress, firstSheet } from '../support/reading.js';

// Apache POI encrypted these samples, and officecrypto-tool the agile one. Each has an empty sheet, and then ROWS.
const sample = (name: string) => fileURLToPath(new URL(`encrypted/${name}`, import.meta.url));
const ROWS = Array.from({ length: 40 }, (_, i) => [`name ${i}`, i + 0.5]);
const password = 'päss wörd';
const file = tempFiles();
const standard = (bytes: Buffer, password: string) => officeCrypto.encrypt(bytes, { password, type: 'standard' });
const LOST = {
  code: 'FEATURE_DROPPED',
  message: expect.stringMatching(/source is encrypted, and the new file is not/),
};

describe.each([
  ['agile-128-sha1.xlsx', password],
  ['standard-256.xlsx', password],
  ['rc4.xls', password],
  ['cryptoapi-40.xls', password],
  ['cryptoapi-128.xls', password],
  ['xor.xls', 'abc'],
])('%s', (name, password) => {
  test('opens with its password', async () => {
    const { format, sheets, warnings } = await readWorkbook(sample(name), { password });
    expect([format, warnings]).toEqual([name.split('.')[1], []]);
    expect(sheets[1].rows.map((row) => row.map(({ value }) => value))).toEqual(ROWS);
  });

  test('refuses another, and does not show it', async () => {
    const error = await readWorkbook(sample(name), { password: 'hunter2' }).catch((error) => error);
    expect(error).toMatchObject({ code: 'ENCRYPTED_FILE', message: expect.stringMatching(/password is wrong/) });
    expect(inspect(error)).not.toContain('hunter2');
  });
});

test('a package of many segments streams, also from a gzipped stream', async () => {
  const plain = await exportBuffer([...noisyRows(3000)]);
  const values = [];
  const input = new Blob([gzipSync(standard(plain, password))]).stream();
  for await (const sheet of openWorkbook(input, { password }))
    for await (const row of sheet.objects()) values.push(row);
  expect(values).toEqual((await firstSheet(plain)).objects());
});

test("Excel's default password is tried by itself, and counts as no secret", async () => {
  const template = standard(await exportBuffer([{ a: 1 }]), 'VelvetSweatshop');
  const added = await exportBuffer([{ b: 2 }], { template, sheet: 'More' });
  expect(added.report.warnings).toEqual([]);
  expect((await readWorkbook(added)).sheets.map((sheet) => byAddress(sheet).A2)).toEqual([1, 2]);
});

test('a password that is not needed is reported, and one that is no text is refused unseen', async () => {
  const csv = Buffer.from('a\n1\n');
  expect((await readWorkbook(csv, { password })).warnings).toMatchObject([{ code: 'OPTION_IGNORED' }]);
  const error = await Workbook.open(csv, { password: 86753 }).catch((error) => error);
  expect(error.code).toBe('INVALID_OPTION');
  expect(inspect(error)).not.toContain('86753');
});

test('writing the data again without a password is reported, and refused under strict', async () => {
  const opened = await Workbook.open(createReadStream(sample('standard-256.xlsx')), { password });
  const path = file('plain.xlsx');
  await expect(opened.save(path, { strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS' });
  expect(existsSync(path)).toBe(false);
  expect((await opened.save(path)).warnings).toMatchObject([LOST]);
  expect((await readWorkbook(path)).sheets[1].cell('A40').value).toBe('name 39');
  expect((await opened.save(path, { password })).warnings).toEqual([]);
  expect(officeCrypto.isEncrypted(readFileSync(path))).toBe(true);

  const conversion = convertWorkbook([Buffer.from('a\n1\n'), sample('rc4.xls')], { password });
  expect((await conversion.join().save(file('joined.csv'))).warnings).toContainEqual(expect.objectContaining(LOST));
  const reports = await conversion.split(({ name }) => file(`${name}.csv`));
  expect(reports.map(({ warnings }) => warnings.some(({ code }) => code === LOST.code))).toEqual([false, true, true]);
});

test('the commands take the password from a flag or a variable, and name them', async () => {
  const run = (...args) => startCli(args, { env: { ...process.env, SECRET: password } }).ended;
  const [missing, shown, converted] = await Promise.all([
    run('inspect', sample('rc4.xls')),
    run('inspect', sample('rc4.xls'), '--in-password', password),
    run('convert', sample('rc4.xls'), file('out.xlsx'), '--in-password-env', 'SECRET'),
  ]);
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringMatching(/encrypted.*--in-password-env/) });
  expect(shown).toMatchObject({ code: 0, stdout: expect.stringContaining('name 1') });
  expect(converted).toMatchObject({ code: 0, stderr: expect.stringMatching(/Give --password-env for the new file/) });
  expect(JSON.stringify([shown, converted])).not.toContain(password);
});
