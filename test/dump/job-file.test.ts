// biome-ignore-all lint/suspicious/noTemplateCurlyInString: job files have such placeholders
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { loadJobs } from '../../packages/dump/jobs/index.js';
import { tempFiles } from '../support/files.js';
import { FIXTURES } from './support.js';

const temp = tempFiles();
const JOB = 'jobs:\n  - name: a\n    database: postgres://reader:hunter2@127.0.0.1/shop\n    out: dumps\n';

afterEach(() => void vi.unstubAllEnvs());

async function faultsOf(text: string, name = 'jobs.yaml') {
  const path = temp(name);
  writeFileSync(path, text);
  const error = await loadJobs(path).catch((thrown) => thrown);
  expect(error.code).toBe('INVALID_JOB_FILE');
  expect(error.message).not.toContain('hunter2');
  return error.message.replaceAll(`${path}:`, '');
}

test('reads a stored file of version 1', async () => {
  vi.stubEnv('JOBS_PASSWORD', 'p@ss/word: #1');
  vi.stubEnv('JOBS_CONCURRENCY', '4');
  const { jobs, redis, secrets } = await loadJobs(join(FIXTURES, 'jobs-version-1.yaml'));
  expect(redis).toEqual({ url: 'redis://127.0.0.1:6379', prefix: 'shop' });
  expect(jobs[0]).toMatchObject({
    database: 'postgres://reader:p%40ss%2Fword%3A%20%231@127.0.0.1/shop',
    out: 's3://exports/shop',
    timeZone: 'Europe/Berlin',
    exclude: ['sessions'],
    tables: { users: { where: "note <> '${kept}'", omit: ['password_hash'] } },
    queries: { revenue: { sql: 'select sum(total) from orders' }, large: { params: [100] } },
    concurrency: 4,
    timeout: 7_200_000,
    grace: 86_400_000,
    webhook: { on: ['failure'] },
  });
  expect(jobs[1]).toMatchObject({
    database: join(FIXTURES, 'data/shop.db'),
    out: join(FIXTURES, 'dumps'),
    timeZone: 'UTC',
    format: 'csv',
    catchUp: true,
    retries: 3,
    retryDelay: 10_000,
    timeout: 43_200_000,
  });
  expect(secrets.hide(`p@ss/word: #1 in ${jobs[0].database}`)).toBe(
    '${JOBS_PASSWORD} in postgres://reader:***@127.0.0.1/shop',
  );
});

test.each([
  ['    shedule: x', '5:5: jobs[0].shedule is not a known option. Did you mean "schedule"?'],
  ['    schedule: 61 * * * *', /^5:5: jobs\[0\]\.schedule is not a cron pattern.*61/],
  ['    schedule: 0 0 30 2 *', '5:5: jobs[0].schedule never matches a time in the future.'],
  ['    schedule: */5 * * * *', /^5:\d+: /],
  ['    exclude: *_old', '5:14: There is no anchor &_old. Put quotes around a pattern that starts with *.'],
  ['    timeZone: Europe/Berlim', '5:5: jobs[0].timeZone must be a time zone such as Europe/Berlin or UTC.'],
  ['    keep:\n      days: -1', '6:7: jobs[0].keep.days must be a whole number of at least 1.'],
  [
    '    webhook: ${JOBS_UNSET}',
    '5:5: jobs[0].webhook needs the environment variable JOBS_UNSET, which is empty or not set.',
  ],
  ['    webhook: ftp://x:hunter2@127.0.0.1', '5:5: jobs[0].webhook.url must be an http:// or https:// address.'],
  ['  - name: b\n    out: x', '5:5: jobs[1].database is missing.'],
  ['  - { name: A, database: d, out: x }', '5:7: jobs[1].name is already the name of jobs[0].'],
  ['    out: again', '5:5: Map keys must be unique.'],
  ['version: 2\nnovelty: 1', '5:1: version is 2, and this release reads up to version 1. Upgrade rowcast.'],
])('gives the place of %j', async (lines, message) => {
  const found = await faultsOf(`${JOB}${lines}\n`);
  if (typeof message === 'string') expect(found).toBe(message);
  else expect(found).toMatch(message);
});

test('lists every fault of a JSON file, in order', async () => {
  const text = '{\n"jobs": [{ "name": "a", "database": "d", "out": "x",\n"gzp": true,\n"views": 1, "vews": 1 }] }';
  expect((await faultsOf(text, 'jobs.json')).split('\n')).toEqual([
    '3:1: jobs[0].gzp is not a known option. Did you mean "gzip"?',
    '4:1: jobs[0].views must be true or false.',
    '4:13: jobs[0].vews is not a known option. Did you mean "views"?',
  ]);
});

test('refuses an empty or missing file', async () => {
  expect(await faultsOf('')).toMatch(/:1: The file must be an object\.$/);
  await expect(loadJobs(temp('none.yaml'))).rejects.toMatchObject({ code: 'INVALID_JOB_FILE' });
});
