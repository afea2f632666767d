import { knexSnakeCaseMappers, Model, raw, snakeCaseMappers } from 'objection';
import { describe, expect, it } from 'vitest';
import { testDatabases } from '../../support/databases.js';
import { cells, csv, keepsThePromise, seedShop, xlsx } from './shop.js';

class Order extends Model {
  static tableName = 'orders';
  static beforeFind({ context, asFindQuery, cancelQuery }) {
    if (context.denied) cancelQuery([]);
    return context.counting && asFindQuery().context({ counting: false });
  }
}

class Customer extends Model {
  static tableName = 'customers';
  static relationMappings = {
    orders: {
      relation: Model.HasManyRelation,
      modelClass: Order,
      join: { from: 'customers.id', to: 'orders.customer_id' },
    },
    same: {
      relation: Model.ManyToManyRelation,
      modelClass: Order,
      join: { from: 'customers.id', through: { from: 'links.customer', to: 'links.order' }, to: 'orders.id' },
    },
  };
}

describe.each(testDatabases())('Objection on $dialect', (db) => {
  seedShop(db);
  const knex = db.open({ pool: { min: 0, max: 1 } });

  it('exports with its bindings and table name', async () => {
    const { rows, sheet } = await xlsx(Order.query(knex).select('id', 'total_due as due').where('id', '>', 2));
    expect(rows).toEqual([
      ['id', 'due'],
      [3, 30.25],
    ]);
    expect([sheet.name, sheet.getCell('B2').numFmt]).toEqual(['orders', '0.00']);
  });

  it('keeps the filters that hooks add before the query', async () => {
    const live = () =>
      Order.query(knex)
        .select('id')
        .orderBy('id')
        .runBefore(async (_, query) => void query.whereNull('deleted_on'));
    expect((await cells(live())).flat()).toEqual(['id', 1, 3]);
    expect((await cells(live().context({ counting: true }))).flat()).toEqual(['id', 1, 3]);
    expect(await csv(live().context({ denied: true }))).toEqual([['id']]);
  });

  it('shows what toJSON shows: mapped names, virtuals, and no hidden column', async () => {
    class Person extends Model {
      static tableName = 'customers';
      static columnNameMappers = snakeCaseMappers();
      static virtualAttributes = ['initial'];
      static afterFind = ({ result }) => result.filter(({ id }) => id === 1);
      get initial() {
        return this.fullName[0];
      }
      async $afterFind({ suffix }) {
        this.fullName += suffix;
      }
      $formatJson(json) {
        const { secret: _, ...shown } = super.$formatJson(json);
        return shown;
      }
    }
    expect(await cells(Person.query(knex).context({ suffix: '!' }))).toEqual([
      ['id', 'fullName', 'initial'],
      [1, 'Ada!', 'A'],
    ]);
  });

  it("keeps SQL types through knex's mappers and the model's", async () => {
    class Plain extends Model {
      static tableName = 'orders';
      $formatJson(json) {
        return { ...json, checked: true };
      }
    }
    const { rows, sheet } = await xlsx(Plain.query(db.open(knexSnakeCaseMappers())).select('totalDue').findById(1));
    expect([...rows.flat(), sheet.getCell('A2').numFmt]).toEqual(['totalDue', 'checked', 10.5, true, '0.00']);
  });

  it('gives one row for first, and a page for page', async () => {
    expect((await cells(Order.query(knex).select('id').orderBy('id').first())).flat()).toEqual(['id', 1]);
    expect((await cells(Order.query(knex).select('id').orderBy('id').page(1, 2))).flat()).toEqual(['id', 3]);
  });

  it('exports related rows without the columns that Objection adds', async () => {
    await db.knex.schema.createTable('links', (table) => [table.integer('customer'), table.integer('order')]);
    await db.knex('links').insert({ customer: 2, order: 3 });
    const bob = await Customer.query(knex).findById(2);
    for (const relation of ['orders', 'same']) {
      expect(await cells(bob.$relatedQuery(relation, knex).select('total_due'))).toEqual([['total_due'], [30.25]]);
    }
    expect(
      (await cells(Customer.query(knex).joinRelated('orders').select('full_name').where('orders.id', 3)))[1],
    ).toEqual(['Bob']);
  });

  it("runs in the query's transaction", async () => {
    const transaction = await knex.transaction();
    await transaction('customers').insert({ id: 9 });
    expect(await cells(Customer.query(transaction).select('id').where('id', 9))).toEqual([['id'], [9]]);
    await transaction.rollback();
    expect(await db.knex('customers').where('id', 9)).toEqual([]);
  });

  it.each([
    ['a fetched graph', () => Customer.query(knex).withGraphFetched('orders'), /joinRelated/],
    ['a joined graph', () => Customer.query(knex).withGraphJoined('orders'), /joinRelated/],
    ['runAfter', () => Order.query(knex).runAfter(() => []), /whole result/],
    ['a cached answer', () => Order.query(knex).resolve([{ id: 1 }]), /without the database/],
    ['a delete', () => Order.query(knex).delete(), /find query/],
  ])('refuses %s', (_, make, message) => expect(csv(make())).rejects.toThrow(message));

  keepsThePromise(db, (expression) =>
    Order.query(knex)
      .select(raw(`${expression} as v`))
      .limit(1),
  );
});
