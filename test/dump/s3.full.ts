import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runDumpJob } from '../../packages/dump/index.js';
import { hasDatabase } from '../support/databases.js';
import { refusal, s3Rig } from './s3-rig.js';
import { closedGate, eventLog, startService, until } from './support.js';

describe.runIf(hasDatabase('postgres'))('on S3', () => {
  const { db, s3, out, dump, filesOfRun, requests } = s3Rig();

  test('after kill -9, the lock expires and the next run clears the files and the open upload', async () => {
    const gate = await closedGate(db);
    const flags = ['--out', out(), '--s3-endpoint', s3.server.options.endpoint, '--where', `last=${gate.where}`];
    const killed = startService(['dump', db.url, ...flags], {
      AWS_ACCESS_KEY_ID: 'S3RVER',
      AWS_SECRET_ACCESS_KEY: 'S3RVER',
    });
    await Promise.race([gate.reached(), killed.ended.then(({ stderr }) => expect.unreachable(stderr))]);
    await killed.stop('SIGKILL');
    const left = await s3.server.keys(s3.prefix);
    expect(left.filter((key) => !key.startsWith('.'))).toEqual([expect.stringContaining('a+b')]);
    // s3rver cannot list uploads, so the proxy does.
    const key = `${s3.prefix}/${left.at(-1)?.split('/')[0]}/last.csv`;
    const body = `<ListMultipartUploadsResult><Upload><Key>${key}</Key><UploadId>left</UploadId></Upload></ListMultipartUploadsResult>`;
    s3.server.answer = (line) => (/^GET .*[?&]uploads/.test(line) ? { status: 200, body } : undefined);
    const { manifest } = await dump({ lockTimeout: '2s' });
    expect(await s3.server.keys(s3.prefix)).toEqual(filesOfRun(manifest.run));
    expect(requests(/^DELETE .*uploadId=left/)).toHaveLength(1);
  });

  test('a living holder keeps the lock past its timeout', async () => {
    const gate = await closedGate(db);
    const first = dump({ lockTimeout: '2s', tables: { last: { where: gate.where } } });
    await gate.reached();
    await expect(dump({ lockTimeout: '4s' })).rejects.toMatchObject({ code: 'JOB_RUNNING' });
    await gate.open();
    await first;
    await until(async () => (await s3.server.keys(s3.prefix)).length === 3);
  });

  test.each([
    [503, 'SlowDown', 1],
    [403, 'AccessDenied', 0],
  ])('a job retries after status %i: %s %i times', async (status, code, retried) => {
    s3.server.answer = (line) => (/^PUT .*manifest/.test(line) ? refusal(status, code) : undefined);
    vi.stubEnv('AWS_MAX_ATTEMPTS', '1');
    onTestFinished(() => void vi.unstubAllEnvs());
    const { log, all } = eventLog();
    const jobs = [{ name: 'a', database: db.url, out: out(), s3: s3.server.options, retries: 1, retryDelay: 0 }];
    await expect(runDumpJob(jobs, 'a', { log })).rejects.toMatchObject({ code: 'DESTINATION_FAILED' });
    expect(all('run.retrying')).toHaveLength(retried);
    expect(await s3.server.keys(s3.prefix)).toEqual([]);
  });
});
