import pg from 'pg';
import QueryStream from 'pg-query-stream';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { toSource } from '../../../../adapters/index.js';
import { eventually, failedExport } from '../../../faults/databases.js';
import { type Server, startPgbouncer, startPostgres18 } from '../../../support/further-servers.js';
import { available } from '../../../support/outside-tools.js';
import { program } from '../../../support/programs.js';
import { readSource } from '../../../support/read-source.js';

const PATHS = [
  { path: 'socket', query: (sql: string): object => ({ sql }) },
  { path: 'portable', query: (sql: string): object => ({ query: new QueryStream(sql) }) },
];
const EXACT = [['0.3333333333333333', '\\x00ff']];

async function connected(url: string) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

describe.runIf(available('PostgreSQL 18', program('postgres') !== undefined))('PostgreSQL 18', () => {
  let server: Server;
  beforeAll(async () => {
    server = await startPostgres18();
    const client = new pg.Client(server.url);
    await client.connect();
    await client.query(`create table log (n int);
      create procedure settle(n int, inout third float8, inout bytes bytea) language plpgsql
      as $$ begin insert into log values (n); commit; third := n / (3 * n)::float8; bytes := '\\x00ff'; end $$`);
    await client.end();
  }, 120_000);
  afterAll(() => server?.stop());

  it.each(PATHS)('runs a procedure that commits, once, on the $path path', async ({ query }) => {
    const client = await connected(server.url);
    await client.query('truncate log');
    expect((await readSource(toSource({ client, ...query('call settle(1, null, null)') }))).rows).toEqual(EXACT);
    expect((await client.query('table log')).rows).toEqual([{ n: 1 }]);
  });

  describe.runIf(available('pgbouncer', program('pgbouncer') !== undefined))('behind pgbouncer', () => {
    /** A pooler that takes turns between two backends, one of which has odd styles. */
    async function pooled() {
      const pooler = await startPgbouncer(server.url, { server_round_robin: 1, default_pool_size: 2 });
      onTestFinished(() => pooler.stop());
      const clients = [await connected(pooler.url), await connected(pooler.url)];
      for (const client of clients) await client.query('begin');
      await clients[0].query('set extra_float_digits = -3; set bytea_output = escape');
      for (const client of clients) await client.query('commit');
      async function styles() {
        for (const client of clients) await client.query('begin');
        const shown = await Promise.all(clients.map((client) => client.query('show bytea_output')));
        for (const client of clients) await client.query('commit');
        return shown.map(({ rows }) => rows[0].bytea_output).sort();
      }
      return { client: clients[0], styles };
    }

    it.each(PATHS)('is exact on either backend, and leaves each as it was, on the $path path', async ({ query }) => {
      const { client, styles } = await pooled();
      const read = (sql: string) => readSource(toSource({ client, ...query(sql) }));
      for (let turn = 0; turn < 4; turn++) {
        expect((await read("select 1 / 3::float8, '\\x00ff'::bytea")).rows).toEqual(EXACT);
        expect((await read('call settle(1, null, null)')).rows).toEqual(EXACT);
        await expect(read('call settle(0, null, null)')).rejects.toThrow('division by zero');
        expect((await read('select generate_series(1, 5000)')).rows).toHaveLength(5000);
        if (turn % 2 === 0) await client.query('select');
      }
      expect(await styles()).toEqual(['escape', 'hex']);
    });

    it.each(PATHS)('cancels on the $path path', async ({ query }) => {
      const { client } = await pooled();
      const direct = await connected(server.url);
      const sleeping = async () =>
        (await direct.query("select from pg_stat_activity where wait_event = 'PgSleep'")).rowCount;
      const controller = new AbortController();
      const failure = failedExport({ client, ...query('select pg_sleep(50)') }, 'csv', { signal: controller.signal });
      await eventually(sleeping).toBe(1);
      controller.abort();
      expect((await failure).code).toBe('ABORTED');
      await eventually(sleeping).toBe(0);
      expect((await client.query('select 1 a')).rows).toEqual([{ a: 1 }]);
    });
  });
});
