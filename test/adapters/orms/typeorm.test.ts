import { EntitySchema } from 'typeorm';
import { describe, expect, it } from 'vitest';
import { testDatabases } from '../../support/databases.js';
import { withTypeorm } from './clients.js';
import { cells, csv, keepsThePromise, seedShop, xlsx } from './shop.js';

const id = { type: Number, primary: true };
const Customer = new EntitySchema({
  name: 'Customer',
  tableName: 'customers',
  columns: { id, fullName: { type: String, name: 'full_name' }, secret: { type: String, select: false } },
  relations: { orders: { type: 'one-to-many', target: 'Order', inverseSide: 'customer' } },
});
const Order = new EntitySchema({
  name: 'Order',
  tableName: 'orders',
  columns: {
    id,
    totalDue: { type: 'decimal', name: 'total_due', transformer: { from: Number, to: String } },
    deletedOn: { type: 'date', name: 'deleted_on', deleteDate: true },
  },
  relations: { customer: { type: 'many-to-one', target: 'Customer', joinColumn: { name: 'customer_id' } } },
});
const Masked = new EntitySchema({
  name: 'Masked',
  tableName: 'masked',
  columns: {
    id,
    active: { type: Boolean },
    secret: { type: String, transformer: { from: (text) => `${text[0]}***`, to: String } },
  },
});

describe.each(testDatabases())('TypeORM on $dialect', (db) => {
  seedShop(db);
  const orm = withTypeorm(db, [Customer, Order, Masked]);
  const orders = (alias = 'o') => orm.current.createQueryBuilder(Order, alias).orderBy(`${alias}.id`);
  const customers = () => orm.current.createQueryBuilder(Customer, 'c').orderBy('c.id');

  it('exports properties with their SQL types, without deleted rows', async () => {
    const { rows, sheet } = await xlsx(orders().where('o.id in (:...ids)', { ids: [2, 3] }));
    expect(rows).toEqual([
      ['id', 'totalDue', 'deletedOn'],
      [3, 30.25, null],
    ]);
    expect([sheet.name, sheet.getCell('B2').numFmt]).toEqual(['orders', '0.00']);
    expect((await cells(orders().withDeleted()))[2]).toEqual([2, 20, new Date('2024-01-01')]);
  });

  it('shows a hidden column only when it is asked for', async () => {
    expect((await csv(customers()))[0]).toEqual(['id', 'fullName']);
    expect((await csv(customers().addSelect('c.secret')))[1]).toEqual(['1', 'Ada', 'hunter2']);
  });

  it('has just the selected headers, also for joins, own aliases and very long aliases', async () => {
    const query = orders()
      .innerJoin('o.customer', 'c')
      .select(['o.totalDue', 'c.fullName'])
      .addSelect('o.id', 'number')
      .addSelect('1 + 1', 'two');
    expect((await cells(query)).slice(0, 2)).toEqual([
      ['totalDue', 'number', 'c.fullName', 'two'],
      [10.5, 1, 'Ada', 2],
    ]);
    expect((await csv(orders('a'.repeat(60))))[0]).toEqual(['id', 'totalDue', 'deletedOn']);
  });

  it('gives a row for each child of a to-many join', async () => {
    expect(await cells(customers().leftJoinAndSelect('c.orders', 'o'))).toEqual([
      ['id', 'fullName', 'o.id', 'o.totalDue', 'o.deletedOn'],
      [1, 'Ada', 1, 10.5, null],
      [2, 'Bob', 3, 30.25, null],
    ]);
  });

  it('runs transformers, and knows booleans', async () => {
    await db.knex.raw(
      `create table masked (id int, active ${db.dialect === 'mysql' ? 'tinyint' : 'boolean'}, secret text)`,
    );
    await db.knex('masked').insert({ id: 1, active: true, secret: 'hunter2' });
    expect((await cells(orm.current.createQueryBuilder(Masked, 'm')))[1]).toEqual([1, true, 'h***']);
  });

  it('keeps skip and take where one statement can, and otherwise refuses', async () => {
    expect((await cells(orders().select('o.id').innerJoin('o.customer', 'c').skip(1).take(1))).flat()).toEqual([
      'id',
      3,
    ]);
    await expect(csv(customers().leftJoin('c.orders', 'o').take(1))).rejects.toThrow(/offset and limit/);
    await expect(csv(customers().loadRelationIdAndMap('c.ids', 'c.orders'))).rejects.toMatchObject({
      code: 'UNSUPPORTED',
    });
    await expect(csv(orm.current.createQueryBuilder().delete().from(Order))).rejects.toMatchObject({
      code: 'NO_RESULT_SET',
    });
  });

  it("runs in the query's transaction", async () => {
    const runner = orm.current.createQueryRunner();
    await runner.startTransaction();
    await runner.manager.insert(Customer, { id: 9, fullName: 'New' });
    const query = runner.manager.createQueryBuilder(Customer, 'c').where('c.id = 9');
    expect((await cells(query))[1]).toEqual([9, 'New']);
    await runner.rollbackTransaction();
    await runner.release();
    expect(await db.knex('customers').where('id', 9)).toEqual([]);
    if (db.dialect !== 'sqlite') await expect(csv(query)).rejects.toThrow(/has ended/);
  });

  keepsThePromise(db, (expression) => orm.current.createQueryBuilder(Customer, 'c').select(expression, 'v').limit(1));
});
