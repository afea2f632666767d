import { eq, sql } from 'drizzle-orm';
import { customType, date, integer, numeric, pgTable } from 'drizzle-orm/pg-core';
import { beforeAll, expect, it } from 'vitest';
import { toSource } from '../../../adapters/index.js';
import { exportQuery } from '../../../packages/rowcast/index.js';
import { eventually, failedExport, StalledConsumer } from '../../faults/databases.js';
import { exporters } from '../../support/exported.js';
import { readSource } from '../../support/read-source.js';

export const { csv, xlsx } = exporters();
export const ENDLESS = "select generate_series(1, 2000000000) as n, repeat('x', 200) as text";

/** The conformance suite's table, and the cells that it gives. */
export const THINGS = `create table things (id integer primary key, big bigint, price decimal(12,2), ratio double precision,
    name text, paid boolean, seen timestamp(3));
  insert into things values (1, 9007199254740993, 1234567.89, 0.1, '007', true, '2024-03-31 02:30:00.250'),
    (2, -5, -0.05, 1e-7, '=1+1 <é> 😀', false, '1969-12-31 23:59:59'), (3, null, null, null, null, null, null)`;

export async function expectThings(data) {
  const { rows, sheet, report } = await xlsx(data);
  expect(rows).toEqual([
    ['id', 'big', 'price', 'ratio', 'name', 'paid', 'seen'],
    [1, '9007199254740993', 1234567.89, 0.1, '007', true, new Date('2024-03-31T02:30:00.250Z')],
    [2, '-5', -0.05, 1e-7, '=1+1 <é> 😀', false, new Date('1969-12-31T23:59:59Z')],
    [3, null, null, null, null, null, null],
  ]);
  expect(['A2', 'G2'].map((cell) => sheet.getCell(cell).numFmt)).toEqual(['0', 'yyyy-mm-dd hh:mm:ss.000']);
  expect(report.warnings).toMatchObject([{ code: 'LONG_NUMBERS_AS_TEXT', column: 'big' }]);
}

const masked = customType({ dataType: () => 'text', fromDriver: (card: string) => `****${card.slice(-4)}` });
const nested = customType({ dataType: () => 'jsonb', fromDriver: (value: { a: number }) => value.a });
export const holders = pgTable('holders', {
  id: integer(),
  card: masked('card_number'),
  born: date(),
  due: numeric(),
  extra: nested(),
});

/** What holds for each driver that is read through a cursor. Each has one connection, so that a leak stops the next query. */
export function readsThroughCursor(client: () => object, run: (text: string) => Promise<unknown>, drizzle) {
  const query = (text: string, params?) => ({ client: client(), sql: text, params });
  const works = async () => expect(await csv(query('select 7 as n'))).toEqual([['n'], ['7']]);
  beforeAll(async () => {
    await run(`${THINGS}; comment on column things.price is 'Net';
      create table holders (id integer, card_number text, born date, due numeric(8,2), extra jsonb);
      insert into holders values (1, '1111222233334444', '1990-06-15', 10.5, '{"a": 5}')`);
  });

  it('gives the same cells as every source', () => expectThings(query('select * from things order by id')));

  it('has declared types and comments, also without rows', async () => {
    const { columns, rows } = await readSource(toSource(query('select price from things where false')), {
      wantsComments: true,
    });
    expect(rows).toEqual([]);
    expect(columns).toEqual([
      { name: 'price', type: 'decimal', precision: 12, scale: 2, nativeType: 'numeric(12,2)', comment: 'Net' },
    ]);
  });

  it('keeps repeated names, every digit, and the parameters', async () => {
    const text = `select $1::numeric as a, date '2024-03-10' as a, time '01:02:03.000004' as t, 12.5::money as m,
      '{1,2}'::int[] as list, '{"n": 9007199254740993}'::jsonb as json, $2::text as none; -- the end`;
    expect(await csv(query(text, ['0.12345678901234567890', null]))).toEqual([
      ['a', 'a (2)', 't', 'm', 'list', 'json', 'none'],
      ['0.12345678901234567890', '2024-03-10', '01:02:03.000004', '12.50', '{1,2}', '{"n": 9007199254740993}', null],
    ]);
  });

  it.each([15, 16, 17, 80, 10_000])('gives all of %i rows in order', async (count) => {
    const { rows } = await readSource(toSource(query(`select generate_series(1, ${count})`)));
    expect(rows.flat()).toEqual(Array.from({ length: count }, (_, at) => `${at + 1}`));
  });

  it('runs a change once, and not at all if it returns nothing', async () => {
    await run('create table changed (n int)');
    expect(await csv(query('insert into changed values (1) returning n'))).toEqual([['n'], ['1']]);
    expect((await failedExport(query('insert into changed values (2)'), 'csv')).code).toBe('NO_RESULT_SET');
    expect(await csv(query('table changed'))).toEqual([['n'], ['1']]);
  });

  const boom = () => {
    throw new Error('boom');
  };
  it.each([
    ['QUERY_FAILED', 'selec 1', {}],
    ['QUERY_FAILED', 'select * from nowhere', {}],
    ['QUERY_FAILED', 'select 1 / (5001 - n) from generate_series(1, 6000) n', { lookahead: 10 }],
    ['MULTIPLE_RESULT_SETS', 'select 1; select 2', {}],
    ['UNKNOWN_COLUMN', ENDLESS, { select: ['m'] }],
    ['CALLBACK_FAILED', ENDLESS, { columns: { n: { map: boom } } }],
    ['LIMIT_EXCEEDED', ENDLESS, { maxRows: 3000 }],
    ['ABORTED', ENDLESS, { signal: AbortSignal.abort() }],
    ['TIMEOUT', ENDLESS, { timeout: 40 }],
  ])('fails cleanly with %s on %s', async (code, text, options) => {
    const error = await failedExport(query(text), 'xlsx', options);
    expect(error.code, error.message).toBe(code);
    await works();
  });

  it('fetches little for a stalled consumer, however large the rows, until a signal', async () => {
    await run('create sequence fetched');
    const consumer = new StalledConsumer();
    const controller = new AbortController();
    const text = "select nextval('fetched'), repeat('x', 100000) from generate_series(1, 5000)";
    const failure = exportQuery(query(text), consumer, { format: 'csv', signal: controller.signal }).catch((e) => e);
    await eventually(() => consumer.stalled).toBe(true);
    expect((await failedExport(query('select 1'), 'csv', { timeout: 150 })).code).toBe('TIMEOUT');
    controller.abort();
    expect((await failure).code).toBe('ABORTED');
    expect(Number((await csv(query('select last_value from fetched')))[1][0])).toBeLessThan(200);
  });

  it('shares the connection among exports at the same time', () => Promise.all([1, 2, 3].map(works)));

  it('refuses a column whose output style it cannot read', async () => {
    await run("set IntervalStyle = 'iso_8601'");
    const error = await failedExport(query("select interval '1 day' as wait"), 'csv');
    await works();
    await run('reset IntervalStyle');
    expect(error).toMatchObject({ code: 'UNSUPPORTED', column: 'wait' });
  });

  it("runs Drizzle's queries with its custom types, also in a transaction", async () => {
    const db = drizzle();
    const row = ['1', '****4444', '1990-06-15', '10.50', '5'];
    const all = db.select().from(holders).where(eq(holders.born, '1990-06-15'));
    expect(await csv(all, { strict: true })).toEqual([['id', 'card', 'born', 'due', 'extra'], row]);
    const undone = db.transaction(async (tx) => {
      await tx.execute(sql`update holders set id = 2`);
      expect(
        (await failedExport(tx.select({ n: sql`generate_series(1, 1e9)` }).from(holders), 'csv', { maxRows: 5 })).code,
      ).toBe('LIMIT_EXCEEDED');
      expect((await csv({ client: client(), query: tx.select().from(holders) }))[1]).toEqual(['2', ...row.slice(1)]);
      throw new Error('undo');
    });
    await expect(undone).rejects.toThrow('undo');
    expect((await csv(all))[1]).toEqual(row);
  });
}
