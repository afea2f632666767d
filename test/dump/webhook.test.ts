import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { dumpStatus, runDumpJob } from '../../packages/dump/index.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { eventLog, execute, plantRun, startWebhook, writeJobs } from './support.js';

const temp = tempFiles();
const db = testDatabase('sqlite');
const job = (more = {}) => ({ name: 'nightly', database: db.url, out: temp('dumps'), ...more });

beforeAll(() => execute(db, "create table t as select 'Łódź' as city"));
afterEach(() => void vi.unstubAllEnvs());

test('the webhook gets the real location, here under ~, and the warnings', async () => {
  const [hook, home] = [await startWebhook(), temp('home')];
  for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, home);
  vi.stubEnv('DUMP_FOLDER', 'exports');
  const jobs = [job({ out: `~/\${DUMP_FOLDER}`, webhook: hook.url, csv: { encoding: 'windows-1252' } })];
  const { manifest } = await runDumpJob(writeJobs(temp('jobs.json'), { jobs }), 'nightly', { log() {} });
  expect(hook.calls[0].body).toMatchObject({
    location: join(home, 'exports', manifest.run),
    warningCount: 1,
    warnings: [`t: ${manifest.files[0].warnings[0].message}`],
    text: expect.stringContaining('It had a warning: t: '),
  });
});

test('the webhook is not called again sooner than Retry-After allows', async () => {
  const answer = vi.fn((_request, response) => response.writeHead(429, { 'retry-after': '3600' }).end());
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const { log, all } = eventLog();
  await runDumpJob([job({ webhook: `http://127.0.0.1:${(server.address() as AddressInfo).port}` })], 'nightly', {
    log,
  });
  expect(answer).toHaveBeenCalledOnce();
  expect(all('hook.failed')[0].message).toContain('a wait of 3600 seconds');
});

test('a run that is dated in the future does not hide that a job is overdue', async () => {
  const nightly = job({ schedule: '0 0 * * *' });
  const [real] = [-3, 365].map((days) => plantRun(nightly.out, 'nightly', Date.now() + days * 86_400_000));
  expect(await dumpStatus([nightly])).toMatchObject([{ overdue: true, lastSuccess: { run: real } }]);
});
