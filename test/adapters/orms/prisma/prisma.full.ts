import { PrismaPg } from '@prisma/adapter-pg';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { toSource } from '../../../../adapters/index.js';
import { exportQuery } from '../../../../packages/rowcast/index.js';
import { eventually, failedExport, StalledConsumer } from '../../../faults/databases.js';
import { hasDatabase, testDatabase } from '../../../support/databases.js';
import { generatePrismaClient } from '../../../support/prisma.js';
import { readSource } from '../../../support/read-source.js';
import { csv, expectThings, THINGS } from '../../databases/cursor-drivers.js';

const CARD = '1111222233334444';
const TABLES = `${THINGS};
  create table "Holder" (id int primary key, card text, born date);
  insert into "Holder" values (1, '${CARD}', '1990-06-15');
  create table "Order" (shop text, number int, total decimal(12,2), created_at timestamp(3), exact timestamp(6), rank int,
    "holderId" int, primary key (shop, number));
  insert into "Order" select 'shop ' || n % 3, n, n % 7 + 0.5, timestamp '2024-01-01' + n % 50 * interval '1 hour',
    timestamp '2024-01-01' + n * interval '7 microseconds', nullif(n % 4, 0), nullif(n % 2, 0) from generate_series(1, 500) n;
  create table "Kind" (id int, at time(3), json jsonb, tags text[], bytes bytea, "any" decimal(65,30));
  insert into "Kind" values (1, '13:30:00.25', '{"a": [1]}', '{x,y}', '\\x00ff', 0.12345678901234567890123)`;

describe.runIf(hasDatabase('postgres'))('Prisma', () => {
  const db = testDatabase('postgres');
  const clients = [];
  let remove: () => void;
  // The client's types exist only once it is generated.
  let generated: ReturnType<NodeJS.Require>;
  let prisma: typeof generated;
  function open(options = {}, max = 1) {
    clients.push(new generated.PrismaClient({ adapter: new PrismaPg({ connectionString: db.url, max }), ...options }));
    return clients.at(-1);
  }
  const extended = (findMany, client = prisma) => client.$extends({ query: { $allModels: { findMany } } });
  const numbers = async (model, options = {}) =>
    (await csv({ model, options }, { select: ['number'] })).slice(1).map(Number);

  beforeAll(async () => {
    ({ generated, remove } = await generatePrismaClient());
    await db.knex.raw(TABLES);
    prisma = open();
  }, 120_000);
  afterAll(async () => {
    await Promise.all(clients.map((client) => client.$disconnect()));
    remove();
  });

  it('gives the same cells as every source', () => expectThings({ model: prisma.thing }));

  it("has the model's types, also without rows", async () => {
    expect((await csv(prisma.kind))[1]).toEqual([
      '1',
      '13:30:00.25',
      '{"a":[1]}',
      '["x","y"]',
      '00ff',
      '0.12345678901234567890123',
    ]);
    const options = { where: { number: 0 }, select: { total: true, holder: { omit: { card: true } } } };
    expect((await readSource(toSource({ model: prisma.order, options }))).columns).toMatchObject([
      { name: 'total', type: 'decimal', precision: 12, scale: 2 },
      { name: 'holder.id', type: 'integer' },
      { name: 'holder.born', type: 'date' },
    ]);
  });

  it('selects the rows that Prisma does, by a Date and a Decimal, as in the manual', async () => {
    const since = new Date('2024-01-02T23:00:00Z');
    const options = {
      where: { createdAt: { gte: since }, total: { gt: new generated.Prisma.Decimal('5.50') } },
      select: { number: true, total: true, createdAt: true, holder: { select: { born: true } } },
      orderBy: { number: 'asc' },
    };
    const rows = await csv({ model: prisma.order, options }, { timeZone: 'Asia/Tokyo' });
    expect(rows.slice(1).map(([number]) => Number(number))).toEqual(
      (await prisma.order.findMany(options)).map((row) => row.number),
    );
    expect(rows.slice(0, 3)).toEqual([
      ['number', 'total', 'createdAt', 'holder.born'],
      ['48', '6.50', expect.stringMatching(/^2024-01-03.09:00:00/), null],
      ['97', '6.50', expect.stringMatching(/^2024-01-03.08:00:00/), '1990-06-15'],
    ]);
  });

  it.each([
    {},
    { select: { number: true }, orderBy: [{ total: 'desc' }, { createdAt: 'asc' }] },
    { omit: { shop: true }, skip: 70, take: 333 },
    { take: 64 },
    { take: 0 },
    { orderBy: [{ exact: 'desc' }] },
    { orderBy: [{ rank: { sort: 'desc', nulls: 'last' } }], skip: 5, take: 400 },
    { orderBy: [{ holder: { born: 'asc' } }] },
    { cursor: { shop_number: { shop: 'shop 1', number: 100 } }, skip: 1 },
    { where: { OR: [{ rank: 1 }, { rank: null }] } },
  ])('pages through what findMany gives for %j', async (options) => {
    const orderBy = [...(options.orderBy ?? []), { shop: 'asc' }, { number: 'asc' }];
    const expected = await prisma.order.findMany({ ...options, orderBy });
    expect(await numbers(prisma.order, options)).toEqual(expected.map((row) => row.number));
    const [headers] = await csv({ model: prisma.order, options });
    if (expected.length > 0) expect(headers).toEqual(Object.keys(expected[0]));
  });

  it('reads one snapshot', async () => {
    const client = extended(async ({ args, query }) => {
      const rows = await query(args);
      await db.knex.raw(`update "Order" set shop = 'z' || shop`);
      return rows;
    });
    expect(await numbers(client.order)).toHaveLength(500);
    await db.knex.raw(`update "Order" set shop = ltrim(shop, 'z')`);
  });

  const hide = ({ card, ...row }) => row;
  const result = (holder) => prisma.$extends({ result: { holder } });
  const WAYS = {
    'the global omit hides': () => open({ omit: { holder: { card: true, id: true } } }),
    'a computed field masks': () => result({ card: { needs: { card: true }, compute: ({ card }) => card.slice(-4) } }),
    'a computed toJSON hides': () =>
      result({
        toJSON: {
          needs: { born: true },
          compute:
            ({ born }) =>
            () => ({ born }),
        },
      }),
    'a query extension hides': () =>
      extended(async ({ args, query }) =>
        (await query(args)).map((row) => (row.holder ? { holder: hide(row.holder) } : hide(row))),
      ),
  };
  it.each(Object.keys(WAYS))('keeps the card out of the file when %s', async (way) => {
    const client = WAYS[way]();
    const joined = { model: client.order, options: { where: { number: 1 }, include: { holder: true } } };
    const inside = await client.$transaction((tx) => csv({ model: tx.holder }, { strict: true }));
    for (const rows of [await csv({ model: client.holder }, { strict: true }), await csv(joined), inside]) {
      expect(rows[1]).toContain('1990-06-15');
      expect(rows.join()).not.toContain(CARD.slice(0, 8));
      if (way.includes('omit')) expect(rows[0].join()).not.toMatch(/\bid\b/);
    }
  });

  it('pages beneath extensions that filter, drop whole pages, mask the key or cache', async () => {
    const tenant = extended(({ args, query }) => query({ ...args, where: { ...args.where, shop: 'shop 1' } }));
    expect(await numbers(tenant.order)).toHaveLength(167);
    const dropping = extended(async ({ args, query }) =>
      (await query(args)).filter(({ shop }) => shop === 'shop 2').map((row) => Object.assign(row, { shop: 'zzz' })),
    );
    expect(await numbers(dropping.order)).toHaveLength(167);
    const cache = new Map();
    const caching = extended(async ({ args, query }) => {
      const key = JSON.stringify(args);
      return cache.get(key) ?? cache.set(key, await query(args)).get(key);
    });
    expect(await numbers(caching.order)).toHaveLength(500);
    expect(await caching.order.findMany({})).toHaveLength(500);
    const own = prisma.$extends({
      model: {
        order: {
          findMany(args) {
            return generated.Prisma.getExtensionContext(this).$parent.order.findMany({ ...args, where: { rank: 1 } });
          },
        },
      },
    });
    expect(await numbers(own.order)).toHaveLength(125);
    expect((await failedExport(extended(async () => []).order, 'csv')).code).toBe('UNSUPPORTED');
  });

  it('keeps the setting of an extension for row-level security', async () => {
    const base = open({}, 2);
    await db.knex.raw(`alter table "Kind" rename to kinds;
      create view "Kind" as select * from kinds where current_setting('app.tenant', true) = 'a'`);
    const setting = () => base.$executeRaw`select set_config('app.tenant', 'a', true)`;
    const client = extended(async ({ args, query }) => (await base.$transaction([setting(), query(args)]))[1], base);
    expect(await csv(base.kind)).toHaveLength(1);
    expect(await csv(client.kind)).toHaveLength(2);
  });

  it("reads in the caller's transaction, and leaves its end to the caller", async () => {
    const undone = prisma.$transaction(
      async (tx) => {
        await tx.order.deleteMany({ where: { number: { gt: 200 } } });
        await failedExport(tx.order, 'csv', { maxRows: 5 });
        expect(await numbers(tx.order)).toHaveLength(200);
        throw new Error('undo');
      },
      { timeout: 60_000 },
    );
    await expect(undone).rejects.toThrow('undo');
    expect(await prisma.order.count()).toBe(500);
  });

  it('counts relations, and refuses what a sheet or a page cannot hold', async () => {
    expect((await csv({ model: prisma.holder, options: { select: { _count: true } } })).flat()).toEqual([
      '_count.orders',
      '250',
    ]);
    const none = { where: { id: 0 }, select: { _count: { select: { orders: true } } } };
    expect(await csv({ model: prisma.holder, options: none })).toEqual([['_count.orders']]);
    expect((await failedExport({ model: prisma.holder, options: { take: '5' } }, 'csv')).code).toBe('INVALID_OPTION');
    for (const options of [{ include: { orders: true } }, { distinct: ['card'] }, { take: -1 }]) {
      expect((await failedExport({ model: prisma.holder, options }, 'csv')).code).toBe('UNSUPPORTED');
    }
    expect((await failedExport(prisma.order.findMany(), 'csv')).message).toContain('{ model: prisma.order, options }');
  });

  it('gives the connection back whatever fails', async () => {
    const boom = () => {
      throw new Error('boom');
    };
    const faults = [
      ['QUERY_FAILED', { model: prisma.order, options: { where: { nothing: 1 } } }, {}],
      ['CALLBACK_FAILED', extended(boom).order, {}],
      ['CALLBACK_FAILED', result({ more: { needs: {}, compute: boom } }).holder, {}],
      ['LIMIT_EXCEEDED', prisma.order, { maxRows: 10 }],
      ['ABORTED', prisma.order, { signal: AbortSignal.abort() }],
      ['TIMEOUT', extended(() => new Promise(() => {})).order, { timeout: 100 }],
    ];
    for (const [code, data, options] of faults) {
      const error = await failedExport(data, 'xlsx', options);
      expect(error.code, error.message).toBe(code);
      expect(await prisma.holder.count()).toBe(1);
    }
    await Promise.all([1, 2, 3].map(async () => expect(await numbers(prisma.order)).toHaveLength(500)));
  });

  it('reads no further for a stalled consumer, and fails when its connection is killed', async () => {
    await db.knex.raw("insert into things (id, name) select n, repeat('x', 20000) from generate_series(4, 2000) n");
    let fetched = 0;
    // Prisma never returns a dead transaction's connection to its pool, so this client could not be disconnected.
    const doomed = open();
    clients.pop();
    const client = extended(async ({ args, query }) => {
      const rows = await query(args);
      fetched += rows.length;
      return rows;
    }, doomed);
    const consumer = new StalledConsumer();
    const failure = exportQuery(client.thing, consumer, { format: 'csv', lookahead: 10 }).catch((error) => error);
    await eventually(() => consumer.stalled).toBe(true);
    expect((await failedExport(doomed.holder, 'csv', { timeout: 200 })).code).toBe('TIMEOUT');
    expect(fetched).toBeLessThan(500);
    await db.knex.raw(`select pg_terminate_backend(pid, 10000) from pg_stat_activity
      where datname = current_database() and state = 'idle in transaction'`);
    consumer.resume();
    const error = await failure;
    expect(error.code, error.message).toBe('CONNECTION_FAILED');
  });
});
