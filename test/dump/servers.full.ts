import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { dumpDatabase } from '../../packages/dump/index.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { type Server, startMysql9, startPgbouncer, startPostgres18 } from '../support/further-servers.js';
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

describe.runIf(available('PostgreSQL 18', Boolean(program('postgres'))))('a replica', () => {
  let server: Server;
  beforeAll(async () => {
    server = await startPostgres18([], 'create table orders as select 1 id; create unlogged table cache (id int)');
  });
  afterAll(() => server?.stop());

  test('has its unlogged tables skipped', async () => {
    const { manifest } = await dumpDatabase(server.url, temp('dumps'));
    expect(manifest.files).toMatchObject([{ table: 'orders', rows: 1 }]);
    expect(manifest.warnings).toMatchObject([{ code: 'TABLE_SKIPPED' }]);
  });

  test("keeps its runs when another server's database of that name is dumped beside them", async () => {
    const other = await startPostgres18([], 'create table orders as select 2 id');
    onTestFinished(() => other.stop());
    const folder = temp('dumps');
    const dump = async ({ url }) => (await dumpDatabase(url, folder, { keep: { runs: 1 } })).manifest.run;
    const [first, , third] = [await dump(server), await dump(other), await dump(other)];
    expect(readdirSync(folder).filter((name) => !name.startsWith('.'))).toEqual([first, third]);
  });
});
