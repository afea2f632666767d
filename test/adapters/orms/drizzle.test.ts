import { count, eq, gt, relations, sql, sum } from 'drizzle-orm';
import * as mysql from 'drizzle-orm/mysql-core';
import * as postgres from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { describe, expect, it } from 'vitest';
import { testDatabases } from '../../support/databases.js';
import { withDrizzle } from './clients.js';
import { cells, csv, keepsThePromise, seedShop, xlsx } from './shop.js';

const KITS = {
  postgres: { ...postgres, table: postgres.pgTable },
  mysql: { ...mysql, table: mysql.mysqlTable, integer: mysql.int, numeric: mysql.decimal },
  sqlite: { ...sqlite, table: sqlite.sqliteTable },
};

describe.each(testDatabases())('Drizzle on $dialect', (db) => {
  seedShop(db);
  const { table, integer, text, numeric, customType, QueryBuilder } = KITS[db.dialect];
  const customers = table('customers', { id: integer(), fullName: text('full_name') });
  const orders = table('orders', { id: integer(), customerId: integer('customer_id'), totalDue: numeric('total_due') });
  const links = relations(orders, ({ one }) => ({
    customer: one(customers, { fields: [orders.customerId], references: [customers.id] }),
  }));
  const orm = withDrizzle(db, { customers, orders, links });

  it("exports the schema's columns under their property names", async () => {
    const { rows, sheet } = await xlsx(orm.current.select().from(orders).where(gt(orders.id, 2)));
    expect(rows).toEqual([
      ['id', 'customerId', 'totalDue'],
      [3, 2, 30.25],
    ]);
    expect([sheet.name, sheet.getCell('C2').numFmt]).toEqual(['orders', '0.00']);
  });

  it('names the columns of a join, and of a nested selection, by path', async () => {
    const joined = (selection?: object) =>
      orm.current
        .select(selection)
        .from(orders)
        .innerJoin(customers, eq(orders.customerId, customers.id))
        .where(eq(orders.id, 3));
    expect(await cells(joined())).toEqual([
      ['orders.id', 'orders.customerId', 'orders.totalDue', 'customers.id', 'customers.fullName'],
      [3, 2, 30.25, 2, 'Bob'],
    ]);
    expect(await cells(joined({ n: orders.id, by: { name: customers.fullName }, 1: sql`5` }))).toEqual([
      ['1', 'n', 'by.name'],
      [5, 3, 'Bob'],
    ]);
  });

  it('keeps aggregates numbers, also through a subquery', async () => {
    const sums = orm.current
      .select({ n: count().as('c'), due: sum(orders.totalDue).as('s') })
      .from(orders)
      .as('sums');
    expect(await cells(orm.current.select().from(sums))).toEqual([
      ['n', 'due'],
      [3, 60.75],
    ]);
  });

  it('runs custom types and mapWith', async () => {
    const masked = customType({ dataType: () => 'text', fromDriver: (value: string) => `${value[0]}***` });
    const day = customType({ dataType: () => 'date', fromDriver: (value: string) => `day ${value.slice(8)}` });
    const people = table('customers', { id: integer(), secret: masked('secret') });
    const query = orm.current.select({ secret: people.secret, twice: sql`id`.mapWith((id) => id * 2) }).from(people);
    expect((await cells(query.orderBy(people.id))).slice(1)).toEqual([
      ['h***', 2],
      ['h***', 4],
    ]);
    const deletions = table('orders', { id: integer(), on: day('deleted_on') });
    expect((await csv(orm.current.select().from(deletions).orderBy(deletions.id))).map((row) => row[1])).toEqual([
      'on',
      null,
      'day 01',
      null,
    ]);
  });

  if (db.dialect === 'sqlite')
    it('decodes what it stores as integers in SQLite', async () => {
      await db.knex.raw('create table events (at integer, ok integer)');
      const events = table('events', { at: integer({ mode: 'timestamp' }), ok: integer({ mode: 'boolean' }) });
      const row = { at: new Date('2024-03-10T02:30:00Z'), ok: true };
      expect((await cells(orm.current.insert(events).values(row).returning()))[1]).toEqual([row.at, true]);
      expect((await cells(orm.current.select().from(events)))[1]).toEqual([row.at, true]);
    });

  it('exports findMany, but not its relations', async () => {
    const query = orm.current.query.orders;
    expect(await cells(query.findMany({ columns: { totalDue: true }, where: eq(orders.id, 1) }))).toEqual([
      ['totalDue'],
      [10.5],
    ]);
    await expect(csv(query.findMany({ with: { customer: true } }))).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  });

  if (db.dialect !== 'sqlite')
    it("runs in the query's transaction", async () => {
      const outcome = orm.current.transaction(async (transaction) => {
        await transaction.insert(customers).values({ id: 9, fullName: 'New' });
        const query = transaction.select().from(customers).where(eq(customers.id, 9));
        for (const data of [query, { client: orm.current.$client, query }])
          expect((await cells(data))[1]).toEqual([9, 'New']);
        transaction.rollback();
      });
      await expect(outcome).rejects.toThrow('Rollback');
      expect(await db.knex('customers').where('id', 9)).toEqual([]);
    });

  it('takes a client for a query without one', async () => {
    const query = new QueryBuilder().select({ key: orders.id }).from(orders).where(eq(orders.id, 1));
    expect(await cells({ client: orm.current.$client, query })).toEqual([['key'], [1]]);
    await expect(csv(query)).rejects.toThrow(/\{ client, query \}/);
  });

  it('refuses an empty placeholder, and a delete before it runs', async () => {
    await expect(
      csv(
        orm.current
          .select()
          .from(orders)
          .where(eq(orders.id, sql.placeholder('id'))),
      ),
    ).rejects.toThrow(/placeholder/);
    await expect(csv(orm.current.delete(orders))).rejects.toMatchObject({ code: 'NO_RESULT_SET' });
    expect(await db.knex('orders')).toHaveLength(3);
  });

  keepsThePromise(db, (expression) =>
    orm.current
      .select({ v: sql.raw(expression) })
      .from(customers)
      .limit(1),
  );
});
