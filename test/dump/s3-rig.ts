import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { dumpDatabase } from '../../packages/dump/index.js';
import { testDatabase } from '../support/databases.js';
import { startS3 } from './s3-server.js';
import { execute } from './support.js';

export const MIB = 2 ** 20;
export const refusal = (status: number, code: string) => ({
  status,
  body: `<Error><Code>${code}</Code><Message>${code}</Message></Error>`,
});

/** A database of two tables, and an S3 server with a fresh prefix for each test. */
export function s3Rig() {
  const db = testDatabase('postgres');
  const s3 = {} as { server: Awaited<ReturnType<typeof startS3>>; prefix: string };
  const out = () => `s3://exports/${s3.prefix}`;
  const dump = (options = {}) =>
    dumpDatabase(db.knex, out(), { s3: { ...s3.server.options, partSize: 5 * MIB }, ...options });
  const filesOfRun = (run: string) => ['a+b %41.csv', 'last.csv', 'manifest.json'].map((file) => `${run}/${file}`);
  const requests = (pattern: RegExp) => s3.server.requests.filter((line) => pattern.test(line));

  beforeAll(async () => {
    s3.server = await startS3();
    await execute(db, 'create table "a+b %41" as select 1 as id; create table last as select 2 as id');
  });
  beforeEach(() => {
    s3.prefix = `team/${randomUUID()}`;
    Object.assign(s3.server, { requests: [], pageSize: 1000, answer: () => undefined });
  });
  afterAll(() => s3.server.stop());
  return { db, s3, out, dump, filesOfRun, requests };
}
