import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { dumpDatabase } from '../../packages/dump/index.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { type Server, startMysql9, startPgbouncer } from '../support/further-servers.js';
import { available } from '../support/outside-tools.js';
import { program } from '../support/programs.js';
import { mysqlLocksAndRights } from './mysql-locks.js';

const temp = tempFiles();

describe.runIf(available('mysqld', Boolean(program('mysqld'))))("Oracle's MySQL", () => {
  let server: Server;
  beforeAll(async () => {
    server = await startMysql9();
  }, 120_000);
  afterAll(() => server?.stop());
  mysqlLocksAndRights(() => server.url);
});

describe.runIf(hasDatabase('postgres') && available('pgbouncer', Boolean(program('pgbouncer'))))('pgbouncer', () => {
  const db = testDatabase('postgres');

  test.each([1, 2])('finishes with a pool of %i, which is less than concurrency', async (size) => {
    const pooler = await startPgbouncer(db.url, { default_pool_size: size });
    onTestFinished(() => pooler.stop());
    const queries = Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`q${n}`, `select ${n} from pg_sleep(0.1)`]));
    const { manifest } = await dumpDatabase(pooler.url, temp('dumps'), { queries, concurrency: 4, timeout: '30s' });
    expect(manifest.files.map(({ rows }) => rows)).toEqual([1, 1, 1, 1, 1]);
  });
});
