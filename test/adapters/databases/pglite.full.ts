import { PGlite } from '@electric-sql/pglite';
import { drizzle } from 'drizzle-orm/pglite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { failedExport } from '../../faults/databases.js';
import { csv, ENDLESS, expectThings, readsThroughCursor } from './cursor-drivers.js';

const client = new PGlite();
beforeAll(() => client.waitReady, 120_000);
afterAll(() => client.closed || client.close());

readsThroughCursor(
  () => client,
  (text) => client.exec(text),
  () => drizzle(client),
);

async function failsInside(inside) {
  await inside.exec('create table pending as select 1 as n');
  const failures = [
    ['select nothing', {}],
    ['select 1 / (5001 - n) from generate_series(1, 6000) n', {}],
    ['drop table pending', {}],
    [ENDLESS, { maxRows: 10 }],
    [ENDLESS, { timeout: 50 }],
  ] as const;
  for (const [sql, options] of failures) await failedExport({ client: inside, sql }, 'csv', options);
  await expectThings({ client: inside, sql: 'select * from things order by id' });
  expect(await csv({ client: inside, sql: 'table pending' })).toEqual([['n'], ['1']]);
  expect((await inside.query("select name from pg_cursors where name <> ''")).rows).toEqual([]);
}

it("sees the caller's uncommitted rows, and leaves the end of the transaction to the caller", async () => {
  await client.transaction((tx) => failsInside(tx).then(tx.rollback));
  await client.exec('begin');
  await failsInside(client);
  await client.exec('rollback');
  expect((await client.query("select to_regclass('pending') as found")).rows).toEqual([{ found: null }]);
});

it("stays out of another's transaction", async () => {
  let exported: Promise<unknown>;
  await client.transaction(async (tx) => {
    await tx.exec('delete from things');
    exported = csv({ client, sql: 'select count(*) from things' });
    await failedExport({ client, sql: 'select 1' }, 'csv', { timeout: 100 });
    await tx.rollback();
  });
  expect(await exported).toEqual([['count'], ['3']]);
});

it('fails when the commit of a change does', async () => {
  await client.exec('create table once (n int unique deferrable initially deferred)');
  const error = await failedExport({ client, sql: 'insert into once values (1), (1) returning n' }, 'csv');
  expect(error.code).toBe('QUERY_FAILED');
});

it('fails once the database is closed', async () => {
  await client.close();
  expect((await failedExport({ client, sql: 'select 1' }, 'csv')).code).toBe('CONNECTION_FAILED');
});
