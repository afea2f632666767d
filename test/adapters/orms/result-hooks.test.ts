import { CamelCasePlugin, sql, WithSchemaPlugin } from 'kysely';
import { Model, QueryBuilder } from 'objection';
import { DataTypes } from 'sequelize';
import { EntitySchema } from 'typeorm';
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import { postProcess } from '../../../adapters/hooks/index.js';
import { ormSource } from '../../../adapters/orms/index.js';
import { VectorBuilder } from '../../../packages/table/index.js';
import { series, testDatabases } from '../../support/databases.js';
import { readSource } from '../../support/read-source.js';
import { openSequelize, withKysely, withTypeorm } from './clients.js';
import { resultPlugin } from './masking.js';
import { cells, csv, seedShop, xlsx } from './shop.js';

const MANY = 9000;
const codes = async (data, options?) => (await xlsx(data, options)).report.warnings.map(({ code }) => code);

it("keeps an untouched column's comment and computed mark, and a masked one's comment", async () => {
  const columns = [
    { name: 'share', type: 'decimal', scale: 4, computed: true, comment: '' },
    { name: 'pay', type: 'integer', comment: 'A month' },
  ];
  async function* batches() {
    const vectors = ['0.3333', '7'].map((text) => {
      const builder = new VectorBuilder('text');
      builder.text(text);
      return builder.finish();
    });
    yield { columns, length: 1, vectors, records: [['0.3333', 7]] };
  }
  const hook = { run: async (rows) => rows.map((row) => ({ ...row, pay: '*' })), offsetAt: () => 0 };
  const result = await readSource({ batches: () => postProcess(batches(), hook) });
  expect(result.columns).toEqual([columns[0], { name: 'pay', type: 'mixed', comment: 'A month' }]);
});

describe.each(testDatabases())('result hooks on $dialect', (db) => {
  seedShop(db);
  const isServer = db.dialect !== 'sqlite';
  const pad = isServer ? "repeat('x', 600)" : "'x'";
  beforeAll(() => db.knex.raw(`create table many as select n as id, ${pad} as pad from ${series(db.dialect, MANY)}`));

  describe('knex and Objection', () => {
    const pivot = `select 'North' as region, 1 as ${db.dialect === 'mysql' ? '`09`, 2 as `10`' : '"09", 2 as "10"'}`;
    const headers = async (change) => {
      const knex = db.open({ postProcessResponse: (rows) => rows.map(change) });
      return (await csv(knex.select('*').fromRaw(`(${pivot}) as p`)))[0];
    };

    it('keeps the order of columns, also of those named by numbers', async () => {
      expect(await headers((row) => row)).toEqual(['region', '09', '10']);
      expect(await headers(({ region, ...row }) => ({ Area: region, ...row, sum: 3, 11: 0 }))).toEqual([
        'Area',
        '09',
        '10',
        'sum',
        '11',
      ]);
    });

    it.runIf(db.dialect === 'mysql')(
      'warns of a typeCast that goes by name, and not of one that goes by type',
      async () => {
        const using = (typeCast) => db.knex('customers').options({ typeCast });
        expect(await codes(using((field, next) => (field.name === 'secret' ? '*' : next())))).toEqual(['HOOK_SKIPPED']);
        expect(await codes(using((field, next) => (field.type === 'TINY' ? next() === 1 : next())))).toEqual([]);
      },
    );

    it('makes no model where there is no hook', () => {
      const Customer = Object.assign(class extends Model {}, { tableName: 'customers' });
      expect(ormSource(Customer.query(db.knex)).discovers).toBe(false);
    });

    it('warns of an execute() that works on the result, and not of one that adds to the query', async () => {
      const query = (builder) =>
        Object.assign(class extends Model {}, { tableName: 'customers', QueryBuilder: builder }).query(db.knex);
      class Masking extends QueryBuilder {
        async execute() {
          return (await super.execute()).map(({ id }) => ({ id }));
        }
      }
      class Filtering extends QueryBuilder {
        execute() {
          this.where('id', 1);
          return super.execute();
        }
      }
      expect(await codes(query(Masking))).toEqual(['HOOK_SKIPPED']);
      await expect(csv(query(Masking), { strict: true })).rejects.toThrow(/execute\(\)/);
      expect(await csv(query(Filtering), { strict: true })).toHaveLength(2);
    });
  });

  describe('Kysely', () => {
    const orm = withKysely(db);
    const from = (table, ...plugins) => ({
      client: orm.current.client,
      query: plugins.reduce(
        (query, plugin) => query.withPlugin(plugin),
        orm.current.kysely.selectFrom(table).selectAll(),
      ),
    });

    it("shows a plugin the query's rows, and no other, also when there are none", async () => {
      const seen = [];
      const { client, query } = from(
        'orders',
        new CamelCasePlugin(),
        resultPlugin((rows) => seen.push(...rows) && rows),
      );
      const awaited = await query.execute();
      seen.length = 0;
      const all = await csv({ client, query });
      expect(await csv({ client, query: query.where('id', '=', 0) })).toEqual([all[0]]);
      expect(seen).toEqual(awaited);
    });

    it('masks every batch for a plugin that forgets a query after its result', async () => {
      const noted = new WeakSet();
      const plugin = {
        transformQuery: ({ node, queryId }) => noted.add(queryId) && node,
        transformResult: async ({ result, queryId }) =>
          noted.delete(queryId) ? { rows: result.rows.map(({ id }) => ({ id, pad: '*' })) } : result,
      };
      expect((await csv(from('many', plugin))).filter(([, pad]) => pad === '*')).toHaveLength(MANY);
    });

    it('makes no rows for plugins that only change the query or rename', () => {
      const idle = { transformQuery: ({ node }) => node, transformResult: (args) => Promise.resolve(args.result) };
      const { freeze } = Object;
      expect(ormSource(from('orders', new WithSchemaPlugin('a'), idle, new CamelCasePlugin())).discovers).toBe(false);
      expect(Object.freeze).toBe(freeze);
    });

    it.runIf(db.dialect === 'postgres')('renames the keys inside JSON as CamelCasePlugin does', async () => {
      const json = sql.raw(`'[{"a_b": "c_d\\": x", "e": {"f_g": 1}}]'::jsonb`).as('doc');
      const query = orm.current.kysely.selectNoFrom(json).withPlugin(new CamelCasePlugin());
      const [, [text]] = await csv({ client: orm.current.client, query });
      expect([{ doc: JSON.parse(text) }]).toEqual(await query.execute());
    });

    it('says that a compiled query has lost its plugins, and runs it in the transaction given as db', async () => {
      const { client, query } = from('customers');
      expect(await codes({ client, query: query.compile() }, { strict: true })).toEqual(['OPTION_IGNORED']);
      const transaction = await orm.current.kysely.startTransaction().execute();
      await transaction.deleteFrom('customers').execute();
      const inside = await csv({ client, query: query.compile(), db: transaction });
      await transaction.rollback().execute();
      expect(inside).toHaveLength(1);
    });

    it('fails if a plugin does', async () => {
      for (const change of [() => Promise.reject(new Error('no key')), () => 7]) {
        await expect(csv(from('orders', resultPlugin(change)))).rejects.toMatchObject({ code: 'CALLBACK_FAILED' });
      }
    });
  });

  if (isServer)
    describe('Sequelize', () => {
      const sequelize = openSequelize(db);
      const Customer = sequelize.define('customer', {
        fullName: DataTypes.STRING,
        initial: { type: DataTypes.VIRTUAL, get: () => 'A' },
      });
      const Order = sequelize.define('order', { totalDue: DataTypes.DECIMAL(12, 2), deletedOn: DataTypes.DATEONLY });
      const Many = sequelize.define('many', { pad: DataTypes.TEXT }, { tableName: 'many' });
      Customer.hasMany(Order);
      const afterFind = (model, hook) => model.addHook('afterFind', 'test', hook);
      afterEach(() => {
        for (const model of [Customer, Order, Many]) model.removeHook('afterFind', 'test');
      });

      it('gives the same file under a hook that changes nothing, and makes no instance without one', async () => {
        const unmatched = { model: Order, where: { id: 0 }, required: false };
        const all = [
          {},
          { include: Order },
          { include: Order, raw: true },
          { include: Order, raw: true, nest: true },
          { include: unmatched },
          { attributes: ['fullName'], include: { model: Order, attributes: ['totalDue'] } },
          { attributes: ['fullName'], include: Order, where: { id: 0 } },
        ].map((options) => ({ model: Customer, options: { ...options, order: ['id'] } }));
        const read = async () => {
          const results = [];
          for (const data of all) {
            const source = ormSource(data);
            const { columns, rows, types } = await readSource(source);
            results.push({ columns, rows, types, discovers: source.discovers });
          }
          return results;
        };
        const plain = await read();
        afterFind(Customer, () => {});
        expect(plain.some(({ discovers }) => discovers)).toBe(false);
        expect(await read()).toEqual(plain.map((result) => ({ ...result, discovers: true })));
      });

      it('drops rows and adds values as afterFind does, which gets the find options', async () => {
        afterFind(Order, (orders, { role }) => {
          orders.splice(0, 2);
          orders[0]?.setDataValue('role', role);
        });
        const options = { attributes: ['totalDue'], order: ['id'], role: 'guest' };
        expect(await cells({ model: Order, options })).toEqual([
          ['totalDue', 'role'],
          [30.25, 'guest'],
        ]);
        expect(await cells({ model: Order, options: { ...options, hooks: false } })).toHaveLength(4);
      });

      it('lets a hook query on the only connection, and in the transaction', async () => {
        afterFind(Many, async (rows, { transaction }) => {
          const count = await Customer.count({ transaction });
          for (const row of rows) row.pad = `${row.id} of ${count}`;
        });
        const ids = Array.from({ length: MANY }, (_, index) => [`${index + 1}`, `${index + 1} of 2`]);
        const read = async (transaction?) =>
          (await csv({ model: Many, options: { transaction, order: ['id'] } })).slice(1);
        expect(await read()).toEqual(ids);
        expect(await sequelize.transaction(read)).toEqual(ids);
      });
    });

  describe('TypeORM', () => {
    const id = { type: Number, primary: true };
    const orm = withTypeorm(db, [
      new EntitySchema({
        name: 'Customer',
        tableName: 'customers',
        columns: { id, fullName: { type: String, name: 'full_name' } },
        relations: { orders: { type: 'one-to-many', target: 'Order', inverseSide: 'customer' } },
      }),
      new EntitySchema({
        name: 'Order',
        tableName: 'orders',
        columns: {
          id,
          totalDue: { type: 'decimal', name: 'total_due' },
          deletedOn: { type: 'date', name: 'deleted_on' },
        },
        relations: { customer: { type: 'many-to-one', target: 'Customer', joinColumn: { name: 'customer_id' } } },
      }),
      new EntitySchema({ name: 'Many', tableName: 'many', columns: { id, pad: { type: String } } }),
    ]);
    const from = (name) => orm.current.createQueryBuilder(name, 'm').orderBy('m.id');
    const subscribe = (afterLoad, target?) => orm.current.subscribers.push({ afterLoad, listenTo: () => target });
    afterEach(() => void orm.current.subscribers.splice(0));

    it('gives the same file under a hook that changes nothing, and makes no entity without one', async () => {
      const all = [
        from('Order'),
        from('Order').where('1 = 0'),
        from('Order').innerJoinAndSelect('m.customer', 'c').addSelect('1 + 1', 'two'),
        from('Order').select(['m.deletedOn', 'm.customer']).addSelect('m.id', 'key'),
        from('Customer').leftJoinAndSelect('m.orders', 'o'),
        from('Customer').leftJoinAndSelect('m.orders', 'o', 'o.id = 0'),
        from('Customer').leftJoinAndMapOne('m.last', 'Order', 'o', 'o.id = m.id + 2'),
      ];
      const read = async () => {
        const results = [];
        for (const query of all) {
          const source = ormSource(query);
          const { columns, rows, types } = await readSource(source);
          results.push({ columns, rows, types, discovers: source.discovers });
        }
        return results;
      };
      const plain = await read();
      subscribe(() => {});
      expect(plain.some(({ discovers }) => discovers)).toBe(false);
      expect(await read()).toEqual(plain.map((result) => ({ ...result, discovers: true })));
    });

    it('shows what a hook adds, unless listeners are turned off', async () => {
      subscribe((customer) => Object.assign(customer, { initial: customer.fullName[0] }));
      expect((await csv(from('Customer')))[1]).toEqual(['1', 'Ada', 'A']);
      expect((await csv(from('Customer').callListeners(false)))[1]).toEqual(['1', 'Ada']);
    });

    it('fails with a hook, but warns where TypeORM would make no entity', async () => {
      subscribe((customer) => customer.fullName.trim());
      await expect(csv(from('Customer').select('m.id'))).rejects.toMatchObject({ code: 'CALLBACK_FAILED' });
      expect(await codes(from('Customer').select('m.id', 'key'))).toEqual(['HOOK_SKIPPED']);
      expect(await codes(from('Customer').select('count(*)', 'count').orderBy())).toEqual([]);
    });

    it('lets a hook query on the only connection, and in the transaction', async () => {
      subscribe(async (row, { manager }) => {
        row.pad = row.id === 1 ? `${(await manager.query('select id from customers')).length}` : '';
      });
      const read = (manager) => csv(manager.createQueryBuilder('Many', 'm').orderBy('m.id'));
      for (const rows of [await read(orm.current), await orm.current.transaction(read)]) {
        expect([rows[1], rows.at(-1), rows.length]).toEqual([['1', '2'], [`${MANY}`, ''], MANY + 1]);
      }
    });
  });
});
