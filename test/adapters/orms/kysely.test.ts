import { CamelCasePlugin, CompiledQuery, sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { testDatabases } from '../../support/databases.js';
import { withKysely } from './clients.js';
import { cells, csv, keepsThePromise, seedShop, xlsx } from './shop.js';

describe.each(testDatabases())('Kysely on $dialect', (db) => {
  seedShop(db);
  const setting = db.dialect === 'postgres' ? "set app.tenant = 'acme'" : "set @tenant = 'acme'";
  const orm = withKysely(db, {
    onReserveConnection: (connection) => connection.executeQuery(CompiledQuery.raw(setting)),
  });
  const on = (query: object) => ({ client: orm.current.client, query });

  it('exports with its bindings, aliases and table name', async () => {
    const query = orm.current.kysely.selectFrom('orders as o').select(['id', 'total_due as due']).where('id', '>', 2);
    const { rows, sheet } = await xlsx(on(query));
    expect(rows).toEqual([
      ['id', 'due'],
      [3, 30.25],
    ]);
    expect([sheet.name, sheet.getCell('B2').numFmt]).toEqual(['orders', '0.00']);
  });

  it('has the headers that CamelCasePlugin gives', async () => {
    const camel = orm.current.kysely.withPlugin(new CamelCasePlugin());
    const query = camel
      .selectFrom('orders')
      .selectAll()
      .select(sql.raw('1 as _a_b, 2 as x__y_, 3 as line_1').$castTo());
    expect((await csv(on(query)))[0]).toEqual(Object.keys(await query.executeTakeFirstOrThrow()));
    expect((await csv(on(query)))[0]).toContain('totalDue');
  });

  it("runs in the query's transaction, and leaves it open", async () => {
    const transaction = await orm.current.kysely.startTransaction().execute();
    await transaction.insertInto('customers').values({ id: 9 }).execute();
    const query = transaction.selectFrom('customers').select('id').where('id', '=', 9);
    expect(await cells(on(query))).toEqual([['id'], [9]]);
    if (db.dialect !== 'sqlite') await expect(csv({ client: db.client(), query })).rejects.toThrow(/not the pool/);
    await transaction.rollback().execute();
    expect(await db.knex('customers').where('id', 9)).toEqual([]);
    await expect(csv(on(query))).rejects.toThrow(/rolled back/);
  });

  if (db.dialect !== 'sqlite')
    it("gets the connection through Kysely's hooks", async () => {
      const fresh = db.dialect === 'postgres' ? "set app.tenant = 'none'" : "set @tenant = 'none'";
      await sql.raw(fresh).execute(orm.current.kysely);
      const tenant = sql.raw(db.dialect === 'postgres' ? "current_setting('app.tenant')" : '@tenant');
      expect(await csv(on(orm.current.kysely.selectNoFrom(tenant.as('t'))))).toEqual([['t'], ['acme']]);
    });

  it('takes another client outside a transaction, and a compiled raw query', async () => {
    const { kysely } = orm.current;
    expect((await csv({ client: db.client(), query: kysely.selectFrom('orders').selectAll() })).length).toBe(4);
    const raw = sql`select id from orders where id = ${2}`;
    expect(await cells(on(raw.compile(kysely)))).toEqual([['id'], [2]]);
    await expect(csv(on(raw))).rejects.toThrow(/compile\(db\)/);
  });

  it('refuses a query without its client, and a delete before it runs', async () => {
    await expect(csv(orm.current.kysely.selectFrom('orders').selectAll())).rejects.toThrow(/\{ client, query \}/);
    await expect(csv(on(orm.current.kysely.deleteFrom('orders')))).rejects.toMatchObject({ code: 'NO_RESULT_SET' });
    expect(await db.knex('orders')).toHaveLength(3);
  });

  keepsThePromise(db, (expression) => on(orm.current.kysely.selectNoFrom(sql.raw(expression).as('v'))));
});
