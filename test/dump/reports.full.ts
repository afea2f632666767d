// biome-ignore-all lint/suspicious/noTemplateCurlyInString: job files have such placeholders
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ExcelJS from 'exceljs';
import JSZip from 'jszip';
import officeCrypto from 'officecrypto-tool';
import { afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkJobs } from '../../packages/dump/check/index.js';
import { runDumpJob, scheduleDumps, verifyDump } from '../../packages/dump/index.js';
import { loadJobs } from '../../packages/dump/jobs/index.js';
import { fingerprintOf } from '../../packages/dump/queue/messages.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { startSmtp } from './smtp-server.js';
import {
  distant,
  entriesOf,
  eventLog,
  execute,
  filesOf,
  manifestOf,
  plantRun,
  runsIn,
  textOf,
  writeJobs,
} from './support.js';

const temp = tempFiles();
const db = testDatabase('sqlite');
const DAY = 86_400_000;
const job = (more = {}) => ({ name: 'sales', database: db.url, out: temp('runs'), retryDelay: 1, ...more });
const run = (one, options = {}) => runDumpJob([one], 'sales', { log() {}, ...options });
const bookOf = (bytes: Buffer) => new ExcelJS.Workbook().xlsx.load(bytes);
const bytesOf = ({ location, manifest }) => readFileSync(join(location, manifest.files[0].file));
const mailTo = (smtp: string, more = {}) => ({ smtp, from: 'reports@example.com', to: 'ann@example.com', ...more });

afterEach(() => void vi.unstubAllEnvs());
beforeAll(() =>
  execute(
    db,
    'create table orders (id integer, customer text, placed_at datetime, total decimal(10,2))',
    `insert into orders values (1, 'Ann', '2024-03-30 12:00:00', 1), (2, 'Bo', '2024-03-31 08:00:00', 2.5), (3, 'Ann', '2024-03-31 09:00:00', 4)`,
    'create table returns (id integer)',
  ),
);

test('the example checks, and mails a themed daily report', async () => {
  const [smtp, out] = [await startSmtp(), temp('reports')];
  for (const [name, value] of Object.entries({ DATABASE_URL: db.url, SMTP_URL: smtp.url, REPORT_FOLDER: out }))
    vi.stubEnv(name, value);
  const file = fileURLToPath(new URL('../../docs/examples/daily-report.yaml', import.meta.url));
  expect((await checkJobs(file)).jobs).toMatchObject([{ database: { ok: true }, email: { ok: true } }]);
  const { manifest } = await runDumpJob(file, 'sales', { period: '2024-03-31', log() {} });
  expect(smtp.mails).toMatchObject([
    {
      subject: 'Sales of 2024-03-31',
      recipients: ['sales@example.com'],
      attachments: [{ filename: 'sales-2024-03-31.xlsx' }],
    },
  ]);
  const [sheet] = (await bookOf(smtp.mails[0].attachments[0].content)).worksheets;
  expect(sheet.getCell('A1').value).toBe('Orders of 2024-03-31');
  expect(sheet.getColumn(4).values.slice(2)).toMatchObject(['Total', 2.5, 4, { result: 6.5 }]);
  expect(entriesOf(out)).toEqual([manifest.run, 'sales-latest', 'sales-latest.json']);
  expect(JSON.parse(textOf(out, 'sales-latest.json')).run).toBe(manifest.run);
  expect((await verifyDump(join(out, 'sales-latest'))).ok).toBe(true);

  await runDumpJob(file, 'sales', { period: '2024-01-01', log() {} });
  expect(smtp.mails).toHaveLength(1);
});

describe('files', () => {
  test.each([
    [{ fileName: '{job}_{table}_{period}.csv' }, ['sales_orders_2024-03.csv', 'sales_returns_2024-03.csv']],
    [{ fileName: 'x', gzip: true }, ['x-orders.csv.gz', 'x-returns.csv.gz']],
    [{ fileName: 'x:{period}', format: 'workbook' }, ['x_2024-03.xlsx', 'x_2024-03.xlsx']],
    [{ fileName: '{table}-{period}', archive: 'zip' }, ['2024-03.zip', '2024-03.zip']],
  ])('%j names them %j', async (more, names) => {
    expect(filesOf(await run(job({ period: 'month', ...more }), { period: '2024-03' }))).toEqual(names);
  });

  test.each(['csv', 'xlsx', 'workbook'])('an archive of %s holds them all, and verifies', async (format) => {
    const result = await run(job({ archive: 'zip', format }));
    const zip = await JSZip.loadAsync(bytesOf(result), { checkCRC32: true });
    expect(entriesOf(result.location)).toEqual(['manifest.json', 'sales.zip']);
    for (const { entry } of result.manifest.files)
      expect(await zip.files[entry.file].async('nodebuffer')).toHaveLength(entry.bytes);
    expect((await verifyDump(result.location)).ok).toBe(true);
  });

  test('an archive that fails half-way leaves nothing', async () => {
    const one = job({ archive: 'zip', queries: { bad: 'select abs(-9223372036854775808)' } });
    await expect(run(one)).rejects.toThrow('integer overflow');
    expect(entriesOf(one.out)).toEqual([]);
  });

  test('too few rows fail the run at once, and the older run stays the latest', async () => {
    const one = job({ keep: { runs: 1 }, latest: true });
    const { manifest } = await run({ ...one, tables: { orders: { minRows: 3 } } });
    const { log, all } = eventLog();
    for (const more of [
      { tables: { orders: { minRows: 4 } } },
      { queries: { q: { sql: 'select * from returns', minRows: 1 } }, format: 'workbook' },
      { tables: { orders: { minRows: 1 } }, exclude: 'orders' },
    ])
      await expect(run({ ...one, ...more }, { log })).rejects.toMatchObject({ code: 'TOO_FEW_ROWS' });
    expect(all('run.retrying')).toEqual([]);
    expect(manifestOf(join(one.out, 'sales-latest')).run).toBe(manifest.run);
  });
});

describe('options', () => {
  test.each(['xlsx', 'workbook'])('a password encrypts the %s, and is kept nowhere', async (format) => {
    const { log, events } = eventLog();
    const one = (password: string) =>
      job({ format, options: { password }, tables: { orders: { options: { omit: ['customer'], sheet: 'Sold' } } } });
    const result = await run(one('open sesame'), { log });
    const book = await bookOf(await officeCrypto.decrypt(bytesOf(result), { password: 'open sesame' }));
    expect(book.getWorksheet('Sold').getRow(1).values.slice(1)).toEqual(['id', 'placed_at', 'total']);
    expect(result.manifest.files[0]).toMatchObject({ rows: 3, omitted: ['customer'], sheets: ['Sold'] });
    expect(JSON.stringify([events, result])).not.toContain('sesame');
    const [a, b] = await Promise.all(
      ['a', 'b'].map(async (password) => fingerprintOf((await loadJobs([one(password)])).jobs[0])),
    );
    expect(a).toBe(b);
  });

  test.each(['xlsx', 'workbook'])('a template beside the job file is filled in the %s', async (format) => {
    const file = temp('jobs.json');
    const template = new ExcelJS.Workbook();
    template.addWorksheet('Data').addTable({ name: 'Sales', ref: 'B2', columns: [{ name: 'id' }], rows: [[0]] });
    await template.xlsx.writeFile(join(dirname(file), 'look.xlsx'));
    const queries = { q: { sql: 'select id from orders', options: { intoTable: 'Sales' } } };
    writeJobs(file, { jobs: [job({ format, include: [], queries, options: { template: 'look.xlsx' } })] });
    expect((await checkJobs(file)).jobs[0].database).toMatchObject({ ok: true });
    const result = await runDumpJob(file, 'sales', { log() {} });
    expect((await bookOf(bytesOf(result))).getWorksheet('Data').getColumn(2).values.slice(2)).toEqual(['id', 1, 2, 3]);
    expect(result.manifest.files).toMatchObject([{ rows: 3, sheets: ['Data'] }]);
  });

  test("a table's csv and timeZone reach SQLite's dates", async () => {
    await execute(db, 'create table visits (at datetime)', 'insert into visits values (1711843200000)');
    onTestFinished(() => execute(db, 'drop table visits'));
    const tables = {
      visits: { options: { timeZone: 'Asia/Tokyo' } },
      orders: { options: { csv: { timestampFormat: 'dd.MM.yyyy' } } },
    };
    const { location } = await run(job({ tables }));
    expect(textOf(location, 'visits.csv')).toContain('2024-03-31 09:00:00');
    expect(textOf(location, 'orders.csv')).toContain('30.03.2024');
  });

  test.each(['xlsx', 'workbook'])('splitBy counts all its sheets in the %s', async (format) => {
    const { manifest } = await run(job({ format, include: 'orders', options: { splitBy: 'customer' } }));
    expect(manifest.files).toMatchObject([{ rows: 3, sheets: ['Ann', 'Bo'] }]);
  });

  test.each([
    [{ options: { them: 'report' } }, 'Did you mean "theme"?'],
    [{ options: { password: 'secret' } }, 'options.password does not apply to CSV'],
    [{ format: 'xlsx', options: { password: undefined } }, 'options.password must be a string'],
    [{ options: { format: 'xls' } }, 'own format instead'],
    [{ format: 'workbook', tables: { orders: { options: { password: 'x' } } } }, 'applies to the whole workbook'],
    [{ fileName: 'x-{period}' }, 'job with a period'],
    [{ fileName: '{tabel}' }, 'Did you mean "table"?'],
    [{ fileName: '../x' }, 'without a folder'],
    [{ email: mailTo('smtp://127.0.0.1', { to: 'a@example.com\r\nBcc: b@example.com' }) }, 'must be one address'],
    [{ email: mailTo('smtp://127.0.0.1', { to: 'a@example.com, B <b@example.com>' }) }, 'must be one address'],
    [{ email: mailTo('smtp://127.0.0.1', { attachUpTo: 'much' }) }, 'must be a size'],
  ])('refuses %j', (more, message) => expect(loadJobs([job(more)])).rejects.toThrow(message));

  test('the check finds an unknown column and a refused login', async () => {
    const smtp = await startSmtp();
    const queries = { q: { sql: 'select id from orders; -- all', options: { columns: { di: { width: 5 } } } } };
    const { jobs } = await checkJobs([
      job({ format: 'xlsx', queries, email: mailTo(smtp.url.replace('word', 'wrong')) }),
    ]);
    expect(jobs).toMatchObject([
      {
        database: { ok: false, message: expect.stringContaining('"di"') },
        email: { ok: false, message: expect.stringContaining('535') },
      },
    ]);
  });
});

describe('email', () => {
  test('keeps text out of the headers, and gives the location of what is too large', async () => {
    const smtp = await startSmtp();
    const more = {
      to: 'Lee, Zoë <ann@example.com>',
      bcc: 'bo@example.com',
      subject: 'Größe\r\nX-More: 1',
      attachUpTo: 20,
    };
    const { location } = await run(job({ email: mailTo(smtp.url, more) }));
    const [mail] = smtp.mails;
    expect(mail).toMatchObject({
      subject: 'Größe X-More: 1',
      recipients: ['ann@example.com', 'bo@example.com'],
      attachments: [{ filename: 'returns.csv' }],
    });
    expect(mail.to.value).toEqual([{ name: 'Lee, Zoë', address: 'ann@example.com' }]);
    expect(['x-more', 'bcc'].filter((name) => mail.headers.has(name))).toEqual([]);
    expect(mail.text).toContain(join(location, 'orders.csv'));
  });

  test('is tried again only for those who lack it, from the same run', async () => {
    const smtp = await startSmtp({ 'bo@example.com': [451, 451] });
    const one = job({ email: mailTo(smtp.url, { cc: 'bo@example.com' }) });
    await run(one);
    expect(smtp.mails.map(({ recipients }) => recipients)).toEqual([['ann@example.com'], ['bo@example.com']]);
    expect(entriesOf(one.out)).toHaveLength(1);
  });

  test('fails loudly after its last try, and keeps the run', async () => {
    const smtp = await startSmtp({ 'ann@example.com': [451, 451] });
    const [one, onFailure] = [job({ retries: 1, email: mailTo(smtp.url, { on: 'success' }) }), vi.fn()];
    await expect(run(one, { onFailure })).rejects.toMatchObject({ code: 'DELIVERY_FAILED' });
    expect([onFailure.mock.calls.length, smtp.mails.length, entriesOf(one.out).length]).toEqual([1, 0, 1]);
  });

  test('tells of a failed run', async () => {
    const smtp = await startSmtp();
    const one = job({ period: 'day', queries: { q: 'select nothing from orders' }, email: mailTo(smtp.url) });
    await expect(run(one, { period: '2024-03-31' })).rejects.toMatchObject({ code: 'QUERY_FAILED' });
    expect(smtp.mails).toMatchObject([
      { subject: 'Failed: sales 2024-03-31', text: expect.stringContaining('nothing') },
    ]);
  });

  test('is sent by the next scheduler if the process stops before it is', async () => {
    const [smtp, stop] = [await startSmtp({ 'ann@example.com': [451] }), new AbortController()];
    const one = job({ schedule: distant(), retryDelay: '1m', email: mailTo(smtp.url) });
    const log = ({ event }) => event === 'run.retrying' && stop.abort();
    await expect(run(one, { log, signal: stop.signal })).rejects.toMatchObject({ code: 'ABORTED' });
    const events = eventLog();
    const scheduler = await scheduleDumps([one], { log: events.log });
    await events.nth('email.sent').finally(scheduler.stop);
    expect([smtp.mails.length, runsIn(one.out).length]).toEqual([1, 1]);
  });
});

test('a catch-up runs each missed period, whatever past period was run by hand', async () => {
  const one = job({ period: 'day', schedule: distant() });
  plantRun(one.out, 'sales', Date.now() - 3 * DAY);
  await run(one, { period: '2024-03-31' });
  const { log, nth, all } = eventLog();
  const scheduler = await scheduleDumps([one], { log });
  onTestFinished(scheduler.stop);
  await nth('job.scheduled', 2);
  const manifests = all('run.succeeded').map(({ location }) => manifestOf(location));
  expect(manifests.map(({ scheduledFor }) => Math.floor((Date.now() - Date.parse(scheduledFor)) / DAY))).toEqual([
    2, 1, 0,
  ]);
  for (const { period, scheduledFor } of manifests)
    expect(period.name).toBe(new Date(Date.parse(scheduledFor) - DAY).toISOString().slice(0, 10));
});
