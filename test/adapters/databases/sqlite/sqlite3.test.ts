import { promisify } from 'node:util';
import Sqlite from 'better-sqlite3';
import { DataTypes, Sequelize } from 'sequelize';
import sqlite3 from 'sqlite3';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { toSource } from '../../../../adapters/index.js';
import { dumpDatabase } from '../../../../packages/dump/index.js';
import { exporters } from '../../../support/exported.js';
import { tempFiles } from '../../../support/files.js';
import { readSource } from '../../../support/read-source.js';
import { knexOnSqlite3 } from '../../../support/sqlite3.js';

const SCHEMA = `
create table t (id integer primary key, big bigint, price decimal(6,2), day date, ok boolean, note text, any);
insert into t values (1, 9223372036854775807, 12.5, '2024-03-10', 1, 'i7', x'00ff'), (2, -9007199254740993, 3, null, 0, '', 1.0);
create view v as select id, day from t;
attach ':memory:' as other; create table other."a""b" (at datetime); insert into other."a""b" values ('2024-03-10 02:30');
pragma query_only = 1`;
const better = new Sqlite(':memory:').exec(SCHEMA);
const client = new sqlite3.Database(':memory:').exec(SCHEMA);
afterAll(() => promisify(client.close.bind(client))());
const { csv, xlsx } = exporters();
const file = tempFiles();

it.each([
  ['select * from t order by id desc'],
  ['select * from t where 0'],
  ['select a.id, b.id, a.day, b.day from t a join v b on b.id <> a.id order by 1'],
  ['select note, id as "2", big as "1", day as __proto__, id as "id:1" from t'],
  ['/* ; */ select at, \';?\' from other."a""b"; -- end'],
  ['with recursive c(n) as (select 1 union all select n + 1 from c where n < 3) select n, n * 0.5 from c'],
  ['select id, ? + 1, ? from t where big = ?', [1.5, new Date(5).toISOString(), 9223372036854775807n]],
  ['select day from t where ok = @ok and id >= @ok', { ok: true }],
])('reads %s as better-sqlite3 does', async (sql, params?) => {
  const warnings: string[] = [];
  const { names, rows, types } = await readSource(toSource({ client: better, sql, params }));
  const source = toSource({ client, sql, params });
  expect(await readSource(source, { warn: (code) => warnings.push(code) })).toMatchObject({ names, rows, types });
  expect(warnings).toEqual([]);
});

it('keeps the names that a view cannot have', async () => {
  expect((await csv({ client, sql: 'select true, 0 as "false"' }))[0]).toEqual(['true', 'false']);
});

it('computes each value once', async () => {
  const sql = "select iif(random() % 2, 1, 'x') from t, t, t, t, t, t, t";
  const { rows, types } = await readSource(toSource({ client, sql }));
  expect(new Set(rows.map((row, at) => `${types[at]} ${row}`))).toEqual(new Set(['integer 1', 'text x']));
});

it.each([[[]], [[1, 2]], [[undefined]], [[{}]], [{ other: 1 }]])('refuses the parameters %j', async (params) => {
  await expect(csv({ client, sql: 'select :a', params })).rejects.toMatchObject({ code: 'QUERY_FAILED' });
});

describe('under knex', () => {
  const knex = knexOnSqlite3(':memory:');
  afterAll(() => knex.destroy());
  beforeAll(() => knex.raw('create table t (big bigint, secret text)'));

  it('reports what the driver has rounded, where the statement is no SELECT', async () => {
    const insert = (returning: string) =>
      knex.raw(`insert into t values (9007199254740993, 'x') returning ${returning}`);
    const { warnings } = (await xlsx(insert('big'))).report;
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'VALUE_GUESSED' }));
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'NUMBER_ROUNDED', column: 'big', count: 1 }));
    await expect(xlsx(insert('big'), { strict: true })).rejects.toThrow(/rounds integers/);
    await expect(xlsx(insert('big, secret as big'))).rejects.toThrow(/alias/);
  });

  it('applies postProcessResponse, and keeps the digits that it leaves alone', async () => {
    const masked = knexOnSqlite3(':memory:', {
      postProcessResponse: (rows) => rows.map((row) => ({ ...row, secret: '*' })),
    });
    const rows = await csv(masked.raw("select 9007199254740993 as big, 'x' as secret")).finally(() => masked.destroy());
    expect(rows[1]).toEqual(['9007199254740993', '*']);
  });

  it('refuses a dump, and gives the connection back', async () => {
    await expect(dumpDatabase(knex, file('dump'))).rejects.toThrow(/sqlite3 package/);
    expect(knex.client.pool.numUsed()).toBe(0);
  });
});

describe('under Sequelize', () => {
  const sequelize = new Sequelize({
    dialect: 'sqlite',
    storage: ':memory:',
    logging: false,
    define: { timestamps: false },
  });
  const User = sequelize.define('user', {
    seen: DataTypes.DATE,
    paid: DataTypes.BOOLEAN,
    settings: DataTypes.JSON,
    secret: {
      type: DataTypes.STRING,
      get() {
        return `${this.seen.getUTCFullYear()} ${this.settings.theme}`;
      },
    },
  });
  const Order = sequelize.define('order', { total: DataTypes.DECIMAL(8, 2) });
  Order.belongsTo(User);
  const seen = new Date('2024-03-31T02:30:00.250Z');
  beforeAll(async () => {
    await sequelize.sync();
    await User.create({ seen, paid: true, settings: { theme: 'dark' }, secret: 'x' });
    await Order.create({ total: 12.5, userId: 1 });
  });
  afterAll(() => sequelize.close());

  it('shows getters the dates and JSON that Sequelize would', async () => {
    const { rows, report } = await xlsx({ model: User });
    expect(rows[1]).toEqual([1, seen, true, '{"theme":"dark"}', '2024 dark']);
    expect(report.warnings).toEqual([]);
  });

  it('reads includes, bound values and an open transaction', async () => {
    const transaction = await sequelize.transaction();
    await Order.create({ total: 3, userId: 1 }, { transaction });
    const include = [{ model: User, attributes: ['seen', 'paid'] }];
    const options = {
      attributes: ['total'],
      include,
      where: Sequelize.literal('total < $most'),
      bind: { most: 5 },
      transaction,
    };
    const { rows } = await xlsx({ model: Order, options }).finally(() => transaction.rollback());
    expect(rows).toEqual([
      ['total', 'user.seen', 'user.paid'],
      [3, seen, true],
    ]);
  });
});
