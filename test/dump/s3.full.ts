import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { dumpDatabase, runDumpJob } from '../../packages/dump/index.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { startS3 } from './s3-server.js';
import { closedGate, eventLog, execute, startService, until } from './support.js';

const MIB = 2 ** 20;
const refusal = (status: number, code: string) => ({
  status,
  body: `<Error><Code>${code}</Code><Message>${code}</Message></Error>`,
});

describe.runIf(hasDatabase('postgres'))('on S3', () => {
  const db = testDatabase('postgres');
  let server: Awaited<ReturnType<typeof startS3>>;
  let prefix: string;
  const out = () => `s3://exports/${prefix}`;
  const dump = (options = {}) =>
    dumpDatabase(db.knex, out(), { s3: { ...server.options, partSize: 5 * MIB }, ...options });
  const filesOfRun = (run: string) => ['a+b %41.csv', 'last.csv', 'manifest.json'].map((file) => `${run}/${file}`);
  const requests = (pattern: RegExp) => server.requests.filter((line) => pattern.test(line));

  beforeAll(async () => {
    server = await startS3();
    await execute(db, 'create table "a+b %41" as select 1 as id; create table last as select 2 as id');
  });
  beforeEach(() => {
    prefix = `team/${randomUUID()}`;
    Object.assign(server, { requests: [], pageSize: 1000, answer: () => undefined });
  });
  afterAll(() => server.stop());

  test('after kill -9, the lock expires and the next run clears the files and the open upload', async () => {
    const gate = await closedGate(db);
    const flags = ['--out', out(), '--s3-endpoint', server.options.endpoint, '--where', `last=${gate.where}`];
    const killed = startService(['dump', db.url, ...flags], {
      AWS_ACCESS_KEY_ID: 'S3RVER',
      AWS_SECRET_ACCESS_KEY: 'S3RVER',
    });
    await Promise.race([gate.reached(), killed.ended.then(({ stderr }) => expect.unreachable(stderr))]);
    await killed.stop('SIGKILL');
    const left = await server.keys(prefix);
    expect(left.filter((key) => !key.startsWith('.'))).toEqual([expect.stringContaining('a+b')]);
    // s3rver cannot list uploads, so the proxy does.
    const key = `${prefix}/${left.at(-1)?.split('/')[0]}/last.csv`;
    const body = `<ListMultipartUploadsResult><Upload><Key>${key}</Key><UploadId>left</UploadId></Upload></ListMultipartUploadsResult>`;
    server.answer = (line) => (/^GET .*[?&]uploads/.test(line) ? { status: 200, body } : undefined);
    const { manifest } = await dump({ lockTimeout: '2s' });
    expect(await server.keys(prefix)).toEqual(filesOfRun(manifest.run));
    expect(requests(/^DELETE .*uploadId=left/)).toHaveLength(1);
  });

  test('a living holder keeps the lock past its timeout', async () => {
    const gate = await closedGate(db);
    const first = dump({ lockTimeout: '2s', tables: { last: { where: gate.where } } });
    await gate.reached();
    await expect(dump({ lockTimeout: '4s' })).rejects.toMatchObject({ code: 'JOB_RUNNING' });
    await gate.open();
    await first;
    await until(async () => (await server.keys(prefix)).length === 3);
  });

  test.each([
    [503, 'SlowDown', 1],
    [403, 'AccessDenied', 0],
  ])('a job retries after status %i: %s %i times', async (status, code, retried) => {
    server.answer = (line) => (/^PUT .*manifest/.test(line) ? refusal(status, code) : undefined);
    vi.stubEnv('AWS_MAX_ATTEMPTS', '1');
    onTestFinished(() => void vi.unstubAllEnvs());
    const { log, all } = eventLog();
    const jobs = [{ name: 'a', database: db.url, out: out(), s3: server.options, retries: 1, retryDelay: 0 }];
    await expect(runDumpJob(jobs, 'a', { log })).rejects.toMatchObject({ code: 'DESTINATION_FAILED' });
    expect(all('run.retrying')).toHaveLength(retried);
    expect(await server.keys(prefix)).toEqual([]);
  });
});
