import { DataTypes, literal, Op } from 'sequelize';
import { describe, expect, it } from 'vitest';
import { testDatabases } from '../../support/databases.js';
import { openSequelize } from './clients.js';
import { cells, csv, keepsThePromise, seedShop, xlsx } from './shop.js';

const servers = testDatabases().filter(({ dialect }) => dialect !== 'sqlite');

function defineShop(sequelize: ReturnType<typeof openSequelize>) {
  const Customer = sequelize.define(
    'customer',
    { fullName: DataTypes.STRING, secret: DataTypes.STRING, initial: { type: DataTypes.VIRTUAL, get: () => 'A' } },
    { defaultScope: { attributes: { exclude: ['secret'] } } },
  );
  const paranoid = { timestamps: true, createdAt: false, updatedAt: false, paranoid: true, deletedAt: 'deletedOn' };
  const Order = sequelize.define('order', { totalDue: DataTypes.DECIMAL(12, 2) }, paranoid);
  Order.belongsTo(Customer);
  Customer.hasMany(Order);
  return { Customer, Order };
}

describe.each(servers)('Sequelize on $dialect', (db) => {
  seedShop(db);
  const sequelize = openSequelize(db);
  const { Customer, Order } = defineShop(sequelize);
  const minified = defineShop(openSequelize(db, { minifyAliases: db.dialect === 'postgres' }));
  const searching = defineShop(openSequelize(db, { dialectOptions: { prependSearchPath: true } }));
  const order = ['id'];

  it('exports attributes with their SQL types, without deleted rows', async () => {
    const { rows, sheet } = await xlsx({ model: Order, options: { where: { totalDue: { [Op.gt]: 15 } } } });
    expect(rows).toEqual([
      ['id', 'totalDue', 'deletedOn', 'customerId'],
      [3, 30.25, null, 2],
    ]);
    expect([sheet.name, sheet.getCell('B2').numFmt]).toEqual(['orders', '0.00']);
    expect(await csv({ model: Order, options: { paranoid: false } })).toHaveLength(4);
  });

  it('keeps to scopes and beforeFind hooks', async () => {
    expect((await csv(Customer))[0]).toEqual(['id', 'fullName']);
    expect((await csv(Customer.unscoped()))[0]).toContain('secret');
    Customer.addHook('beforeFind', 'tenant', async function (options) {
      if (!options.where) options.where = { id: (await this.findOne({ where: { fullName: 'Bob' } })).id };
    });
    expect((await cells(Customer).finally(() => Customer.removeHook('beforeFind', 'tenant'))).slice(1)).toEqual([
      [2, 'Bob'],
    ]);
  });

  it('names included attributes by path, and adds no key', async () => {
    for (const shop of [{ Customer, Order }, minified]) {
      const include = { model: shop.Customer, attributes: ['fullName'] };
      expect(
        await cells({ model: shop.Order, options: { attributes: ['totalDue'], include, order, limit: 1 } }),
      ).toEqual([
        ['totalDue', 'customer.fullName'],
        [10.5, 'Ada'],
      ]);
    }
    const include = { model: Order, attributes: ['totalDue'], paranoid: false };
    expect(
      await cells({
        model: Customer,
        options: { attributes: ['fullName'], include, limit: 1, order: ['id', [Order, 'id']] },
      }),
    ).toEqual([
      ['fullName', 'orders.totalDue'],
      ['Ada', 10.5],
      ['Ada', 20],
    ]);
  });

  it('takes bind and replacements, beside a question mark in a value', async () => {
    const where = (text: string) => ({ [Op.and]: [{ fullName: { [Op.ne]: "who's?" } }, literal(text)] });
    for (const options of [
      { where: where('id = $key'), bind: { key: 2 } },
      { where: where('id = :key'), replacements: { key: 2 } },
    ]) {
      expect((await cells({ model: Customer, options })).slice(1)).toEqual([[2, 'Bob']]);
    }
  });

  if (db.dialect === 'postgres')
    it('follows searchPath', async () => {
      await db.knex.raw("create schema acme; create table acme.customers as select 7 as id, 'Acme' as full_name");
      expect((await cells({ model: searching.Customer, options: { searchPath: 'acme' } }))[1]).toEqual([7, 'Acme']);
      expect(await cells(searching.Customer)).toHaveLength(3);
    });

  it('runs in the given transaction', async () => {
    const transaction = await sequelize.transaction();
    await Customer.create({ id: 9, fullName: 'New' }, { transaction });
    const data = { model: Customer, options: { where: { id: 9 }, transaction } };
    expect((await cells(data))[1]).toEqual([9, 'New']);
    await transaction.rollback();
    expect(await db.knex('customers').where('id', 9)).toEqual([]);
    await expect(csv(data)).rejects.toThrow(/rollback has been called/);
  });

  it.each([
    ['a virtual attribute', { options: { attributes: ['initial'] } }, /is virtual/],
    ['a separate include', { options: { include: { model: Order, separate: true } } }, /second query/],
    ['find options beside the model', { where: { id: 1 } }, /data\.where/],
  ])('refuses %s', (_, rest, message) => expect(csv({ model: Customer, ...rest })).rejects.toThrow(message));

  keepsThePromise(db, (expression) => ({
    model: Customer.unscoped(),
    options: { attributes: [[literal(expression), 'v']], limit: 1 },
  }));
});
