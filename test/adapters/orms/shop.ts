import { beforeAll, expect, it } from 'vitest';
import type { ExportData } from '../../../packages/rowcast/index.js';
import { series, type TestDatabase } from '../../support/databases.js';
import { exporters } from '../../support/exported.js';

export const { csv, cells, xlsx } = exporters();

/** Ada has two orders, one of them deleted. Bob has one. */
export function seedShop({ knex }: TestDatabase) {
  beforeAll(async () => {
    await knex.schema.createTable('customers', (table) => {
      table.integer('id').primary();
      table.string('full_name');
      table.string('secret');
    });
    await knex.schema.createTable('orders', (table) => {
      table.integer('id').primary();
      table.integer('customer_id');
      table.specificType('total_due', 'decimal(12,2)');
      table.date('deleted_on');
    });
    await knex('customers').insert([
      { id: 1, full_name: 'Ada', secret: 'hunter2' },
      { id: 2, full_name: 'Bob', secret: 'hunter3' },
    ]);
    await knex('orders').insert([
      { id: 1, customer_id: 1, total_due: 10.5, deleted_on: null },
      { id: 2, customer_id: 1, total_due: 20, deleted_on: '2024-01-01' },
      { id: 3, customer_id: 2, total_due: 30.25, deleted_on: null },
    ]);
  });
}

/** The failure promise. `selecting` makes the ORM's query for one SQL expression, on a pool of one connection. */
export function keepsThePromise({ dialect, knex }: TestDatabase, selecting: (expression: string) => ExportData) {
  const expectUsable = async () => expect((await csv(selecting('7'), { timeout: 20_000 }))[1]).toEqual(['7']);

  it('gives the connection back after bad SQL', async () => {
    await expect(csv(selecting('no_such_column'))).rejects.toMatchObject({
      code: 'QUERY_FAILED',
      cause: expect.any(Error),
    });
    await expectUsable();
  });

  it('gives the connection back after a callback threw', async () => {
    const onProgress = () => {
      throw new Error('stop');
    };
    const query = selecting(`(select max(n) from ${series(dialect, 10)})`);
    await expect(csv(query, { onProgress })).rejects.toMatchObject({ code: 'CALLBACK_FAILED' });
    await expectUsable();
  });

  it('shares the connection among exports at the same time', () => Promise.all([1, 2, 3].map(expectUsable)));

  if (dialect === 'sqlite') return;
  const sleep = dialect === 'postgres' ? '(select 1 from pg_sleep(50))' : 'sleep(50)';
  const sleepers = (): Promise<{ id: number }[]> =>
    dialect === 'postgres'
      ? knex('pg_stat_activity').select('pid as id').whereRaw("datname = current_database() and wait_event = 'PgSleep'")
      : knex('information_schema.processlist').select('id').whereRaw("db = database() and state = 'User sleep'");

  async function startSleeping(signal?: AbortSignal) {
    const outcome = csv(selecting(sleep), { signal }).catch((error) => error);
    await expect.poll(sleepers, { timeout: 20_000 }).toHaveLength(1);
    return { outcome };
  }

  it('stops on the server when cancelled, and can be cancelled while waiting for the pool', async () => {
    const controller = new AbortController();
    const { outcome } = await startSleeping(controller.signal);
    await expect(csv(selecting('1'), { timeout: 100 })).rejects.toMatchObject({ code: 'TIMEOUT' });
    controller.abort();
    expect(await outcome).toMatchObject({ code: 'ABORTED' });
    await expect.poll(sleepers, { timeout: 20_000 }).toEqual([]);
    await expectUsable();
  });

  it('has a killed connection replaced', async () => {
    const { outcome } = await startSleeping();
    const [{ id }] = await sleepers();
    await knex.raw(dialect === 'postgres' ? `select pg_terminate_backend(${id})` : `kill ${id}`);
    expect(await outcome).toMatchObject({ code: 'CONNECTION_FAILED' });
    await expectUsable();
  });
}
