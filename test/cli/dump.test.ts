import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { distant, entriesOf, execute, runsIn, textOf, writeJobs } from '../dump/support.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { startCli } from '../support/processes.js';
import { freePort } from '../support/start-servers.js';

const temp = tempFiles();
const db = testDatabase('sqlite');
const cli = (...args: string[]) => startCli(args).ended;

beforeAll(() =>
  execute(
    db,
    `create table users as select 1 as id, 'a' as pin, 'b' as hash union select 2, 'c', 'd'`,
    'create table logs (id)',
  ),
);

test("dump prints the run's folder, which verify accepts until a file changes", async () => {
  const flags = [
    '--exclude',
    'log*',
    '--where',
    'users=id = 2',
    '--omit',
    'users=pin,hash',
    '--query',
    'one=select 1 as n',
  ];
  const { code, stdout, stderr } = await cli('dump', db.url, '--out', temp('dumps'), '--keep-runs', '2', ...flags);
  const run = stdout.trim();
  expect([code, stderr]).toEqual([0, expect.stringContaining(`Wrote 2 rows to ${run}`)]);
  expect(entriesOf(run)).toEqual(['manifest.json', 'one.csv', 'users.csv']);
  expect(textOf(run, 'users.csv')).toBe('id\r\n2\r\n');
  expect(await cli('verify', run)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('is complete and unchanged: 2 files, 2 rows'),
  });
  appendFileSync(join(run, 'one.csv'), '2');
  expect(await cli('verify', run)).toMatchObject({
    code: 1,
    stderr: 'error: one.csv has 7 bytes, and should have 6.\n',
  });
});

test('status fails until schedule --once has run the job', async () => {
  const out = temp('dumps');
  const file = writeJobs(temp('jobs.json'), {
    jobs: [{ name: 'nightly', database: db.url, out, schedule: distant() }],
  });
  expect(await cli('status', file)).toMatchObject({ code: 1, stdout: 'nightly  OVERDUE  has never succeeded\n' });
  const { code, stdout } = await cli('schedule', file, '--once', 'nightly');
  const events = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([code, events]).toMatchObject([
    0,
    [{ event: 'run.started' }, { event: 'run.succeeded', run: runsIn(out)[0] }],
  ]);
  expect(await cli('status', file)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^nightly +ok +last success/),
  });
});

test('schedule --check tries each connection and statement, and prints the next times', async () => {
  const out = temp('dumps');
  const jobs = [
    { name: 'good', database: db.url, out, schedule: '0 30 2 1 1 * 2090', timeZone: 'Asia/Tokyo' },
    { name: 'typo', database: db.url, out, tables: { users: { where: 'idd = 1' } } },
    { name: 'down', database: `postgres://me:hunter2@127.0.0.1:${await freePort()}/shop`, out: join(db.url, 'x') },
  ];
  const { code, stdout } = await cli('schedule', writeJobs(temp('jobs.json'), { jobs }), '--check');
  expect(stdout.split('\n')).toEqual([
    'good',
    `  database     ok: ${db.name}.db, 2 to dump`,
    `  destination  ok: ${out}`,
    '  next run     2090-01-01 02:30:00 Asia/Tokyo (2089-12-31T17:30:00.000Z)',
    'typo',
    expect.stringMatching(/database +FAILED: users: .*idd/),
    `  destination  ok: ${out}`,
    'down',
    expect.stringMatching(/database +FAILED: .*me:\*\*\*@.*ECONNREFUSED/),
    expect.stringMatching(/destination +FAILED: .*ENOTDIR/),
    '',
  ]);
  expect([code, entriesOf(out)]).toEqual([1, []]);
});
