import { PassThrough, Readable } from 'node:stream';
import { inspect } from 'node:util';
import Sqlite from 'better-sqlite3';
import { sql as drizzleSql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { Redis } from 'ioredis';
import knex from 'knex';
import { Kysely, PostgresDialect, sql } from 'kysely';
import mysql from 'mysql2';
import { Model } from 'objection';
import pg from 'pg';
import QueryStream from 'pg-query-stream';
import { Sequelize } from 'sequelize';
import { DataSource } from 'typeorm';
import { afterAll, describe, expect, it } from 'vitest';
import { exporters } from '../../support/exported.js';

const { csv } = exporters();
const password = 'hunter2';

// None of these connects before its first query.
const pool = new pg.Pool({ password, connectionString: `postgres://me:${password}@127.0.0.1/shop` });
const mysqlPool = mysql.createPool({ password });
const sqlite = new Sqlite(':memory:');
const builder = knex({ client: 'pg' });
const kysely = new Kysely({ dialect: new PostgresDialect({ pool }) });
const typeorm = new DataSource({ type: 'postgres', password, driver: pg });
class Order extends Model {
  static tableName = 'orders';
}
afterAll(() => Promise.all([pool.end(), mysqlPool.promise().end(), sqlite.close()]));

const LIVE = {
  'a pg pool': pool,
  'a pg client': new pg.Client({ password }),
  'a pg stream': new QueryStream('select $1', [password]),
  'a mysql2 pool': mysqlPool,
  'a mysql2 promise pool': mysqlPool.promise(),
  'a SQLite database': sqlite,
  'a SQLite statement': sqlite.prepare(`select '${password}'`),
  'a knex query': builder('users').where({ password }),
  'a raw knex query': builder.raw('select ?', [password]),
  "knex's client": builder.client,
  Kysely: kysely,
  'a Kysely query': kysely.selectFrom('users'),
  'raw Kysely SQL': sql`select ${password}`,
  Drizzle: drizzle(pool),
  'Drizzle SQL': drizzleSql`select ${password}`,
  Sequelize: new Sequelize('shop', 'me', password, { dialect: 'postgres', dialectModule: pg }),
  TypeORM: typeorm,
  "TypeORM's manager": typeorm.manager,
  'a TypeORM query': typeorm.createQueryBuilder(),
  'an Objection query': Order.query(builder),
  Redis: new Redis({ password, lazyConnect: true }),
  'a Node stream': new PassThrough(),
  'a stream of rows': Readable.from([{ password }]),
  'a web stream': new ReadableStream(),
  'an async generator': (async function* () {})(),
  'a wrapper of a pool': { password, query() {}, end() {} },
};

class Holder {
  constructor(readonly held: unknown) {}
}

describe('a live object', () => {
  it.each(Object.entries(LIVE))('is refused wherever it stands, without its content: %s', async (_, live) => {
    const places = [
      [[live]],
      [[{ a: live }]],
      [[{ data: { client: live }, sheet: 'Orders' }]],
      [[[1, live]]],
      [[{ a: [{ b: new Map([['c', new Holder(live)]]) }] }]],
      [[{ toJSON: () => ({ a: live }) }]],
      [[{ a: { b: live } }], { select: ['a'] }],
      [[{ a: 1 }], { columns: { a: { map: () => live } } }],
      [{ a: [live] }],
    ];
    for (const [data, options] of places) {
      const error = await csv(data, options).catch((thrown) => thrown);
      expect(error).toMatchObject({ code: 'INVALID_VALUE', message: expect.stringContaining('never written') });
      expect(inspect(error, { depth: 9 })).not.toContain(password);
    }
  });

  it('does no harm where select or a converter leaves it out', async () => {
    const rows = [{ id: 1, pool }];
    expect(await csv(rows, { select: ['id'] })).toEqual([['id'], ['1']]);
    expect((await csv(rows, { converters: [{ type: pg.Pool, convert: () => ({ value: 'x' }) }] }))[1]).toEqual([
      '1',
      'x',
    ]);
  });

  it('is not seen in data that has only its words, or one of its methods', async () => {
    class Search {
      term = 'a';
      query() {}
    }
    expect((await csv([{ query: 'q', end: 'e', toSQL: 's', search: new Search() }]))[1]).toEqual([
      'q',
      'e',
      's',
      '{"term":"a"}',
    ]);
  });
});
