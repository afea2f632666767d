import { drizzle } from 'drizzle-orm/postgres-js';
import postgres from 'postgres';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { exportQuery, exportSheets } from '../../../packages/rowcast/index.js';
import { eventually, failedExport, StalledConsumer } from '../../faults/databases.js';
import { hasDatabase, testDatabase } from '../../support/databases.js';
import { tempFiles } from '../../support/files.js';
import { startProxy } from '../../support/proxy.js';
import { keepsThePromise } from '../orms/shop.js';
import { csv, ENDLESS, expectThings, holders, readsThroughCursor } from './cursor-drivers.js';

const file = tempFiles();

describe.runIf(hasDatabase('postgres'))('postgres.js', () => {
  const db = testDatabase('postgres');
  const opened = [];
  function open(options = {}, url = db.url) {
    opened.push(postgres(url, { max: 1, onnotice: false, ...options }));
    return opened.at(-1);
  }
  afterAll(() => Promise.all(opened.map((client) => client.end({ timeout: 0 }))));
  const sql = open();

  readsThroughCursor(
    () => sql,
    (text) => sql.unsafe(text),
    () => drizzle(open()),
  );
  keepsThePromise(db, (expression) => sql`select ${sql.unsafe(expression)} as n`);

  it('exports an unawaited query with its fragments, as often as asked, and leaves it unsent', async () => {
    const query = sql`select * from ${sql('things')} where id in ${sql([1, 2, 3])} ${sql`and id > ${0}`} order by id`;
    await expectThings(query);
    await expectThings({ client: sql, query });
    const sheets = ['a', 'b'].map((sheet) => ({ sheet, data: query }));
    expect(await exportSheets(sheets, file('two.xlsx'))).toMatchObject({ rows: 6 });
    expect(query.executed).toBe(false);
    expect(await query).toHaveLength(3);
    await expect(csv(query)).rejects.toMatchObject({ code: 'INVALID_SOURCE' });
    await expect(csv(sql.file('query.sql'))).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  });

  it('sends parameters as the driver does', async () => {
    const query = sql`select ${new Date(0)} = 'epoch'::timestamptz as a, ${sql.json({ n: 1 })} as b, 2 = any(${[1, 2]}) as c`;
    expect((await csv(query))[1]).toEqual(['t', '{"n": 1}', 't']);
  });

  it("renames as the application's transform does, and keeps the types", async () => {
    const camel = open({ transform: postgres.camel });
    expect(await csv(camel`select card_number, born, due from holders`)).toEqual([
      ['cardNumber', 'born', 'due'],
      ['1111222233334444', '1990-06-15', '10.50'],
    ]);
    const json = () => camel`select '{"a_b": 1}'::jsonb as my_json, born from holders`;
    expect((await csv(json()))[1]).toEqual(['{"aB":1}', '1990-06-15']);
    expect((await csv(json().transform(false))).flat()).toEqual(['my_json', 'born', '{"a_b": 1}', '1990-06-15']);
  });

  it("keeps out what the application's transforms mask or hide", async () => {
    const value = (given, { name }) => (name === 'card_number' ? `xxxxxxxx${given.slice(-2)}` : given);
    const masking = open({ transform: { value } });
    const text = 'select card_number, born, due from holders';
    for (const data of [masking.unsafe(text), masking.unsafe(text).values(), { client: masking, sql: text }]) {
      expect((await csv(data, { strict: true })).join('|')).toBe('card_number,born,due|xxxxxxxx44,1990-06-15,10.50');
    }
    expect((await csv(drizzle(masking).select().from(holders)))[1]).toEqual([
      '1',
      '****xx44',
      '1990-06-15',
      '10.50',
      '5',
    ]);
    const hiding = open({ transform: { row: ({ card_number, ...row }) => row } });
    expect((await csv(hiding.unsafe(text))).join('|')).toBe('born,due|1990-06-15,10.50');
    expect(await csv(hiding.unsafe(`${text} where false`))).toEqual([['born', 'due']]);
    const parsed = sql.unsafe(text).parsers(() => () => '');
    await expect(csv(parsed, { strict: true })).rejects.toThrow(/parsers/);
  });

  it('gives the connection back after a transform threw', async () => {
    const client = open({ transform: { value: (given) => (given === 3000 ? given.no.such : given) } });
    expect((await failedExport(client.unsafe(ENDLESS), 'csv')).code).toBe('CALLBACK_FAILED');
    expect((await client`select 1 as n`)[0].n).toBe(1);
  });

  it('reads in a transaction and on a reserved connection, which a stopped export leaves usable', async () => {
    const use = async (own, table) => {
      await own.unsafe(`create temp table ${table} as select 1 as n`);
      const consumer = new StalledConsumer();
      const controller = new AbortController();
      const options = { format: 'csv', signal: controller.signal } as const;
      const failure = exportQuery(own.unsafe(ENDLESS), consumer, options).catch((error) => error);
      await eventually(() => consumer.stalled).toBe(true);
      controller.abort();
      expect((await failure).code).toBe('ABORTED');
      await failedExport(own.unsafe(ENDLESS), 'csv', { maxRows: 1 });
      const series = () => csv(own`select generate_series(1, 2000)`);
      const [first, , second] = await Promise.all([series(), own`select pg_sleep(0.01)`, series()]);
      expect([first.length, second.length]).toEqual([2001, 2001]);
      expect(await csv(own`table ${own(table)}`)).toEqual([['n'], ['1']]);
    };
    await sql.begin((tx) => use(tx, 'begun'));
    const reserved = await sql.reserve();
    await use(reserved, 'reserved').finally(reserved.release);
  });

  it('fails when the connection is cut among the rows, or cannot be had', async () => {
    const proxy = await startProxy(db.url);
    onTestFinished(proxy.close);
    const through = open({}, proxy.url);
    const onProgress = ({ rows }) => void (rows > 0 && proxy.cut(false));
    expect((await failedExport(through.unsafe(ENDLESS), 'csv', { onProgress })).code).toBe('CONNECTION_FAILED');
    await through.end({ timeout: 0 });
    expect((await failedExport(through`select 1`, 'csv')).code).toBe('CONNECTION_FAILED');
  });
});
