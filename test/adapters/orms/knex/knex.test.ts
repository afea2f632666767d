import knex from 'knex';
import { beforeAll, describe, expect, it } from 'vitest';
import { clientSource, isClientQuery } from '../../../../adapters/databases/index.js';
import { isKnexQuery, knexDatabase, knexSource } from '../../../../adapters/orms/knex/index.js';
import { testDatabases } from '../../../support/databases.js';
import { readSource } from '../../../support/read-source.js';

describe.each(testDatabases())('knex on $dialect', (db) => {
  const rowsOf = async (query) => (await readSource(knexSource(query))).rows;
  beforeAll(async () => {
    await db.knex.schema.createTable('pets', (table) => [table.integer('id'), table.string('name')]);
    await db.knex('pets').insert([
      { id: 1, name: "O'Malley?" },
      { id: 2, name: 'Rex' },
    ]);
  });

  it('runs builders and raw queries with their bindings', async () => {
    expect(await rowsOf(db.knex('pets').where('name', "O'Malley?"))).toEqual([['1', "O'Malley?"]]);
    expect(await rowsOf(db.knex.raw('select :c: from pets where id = :id', { c: 'name', id: 2 }))).toEqual([['Rex']]);
    expect(await rowsOf(db.knex('pets').orderBy('id').pluck('id'))).toEqual([['1'], ['2']]);
  });

  it('tells its queries from other inputs', () => {
    const inputs = [db.knex('pets'), db.knex.raw('select 1'), { client: {}, sql: 'select 1' }, db.knex, [], null];
    expect(inputs.map(isKnexQuery)).toEqual([true, true, false, false, false, false]);
    expect(inputs.map(isClientQuery)).toEqual([false, false, true, false, false, false]);
    expect(() => clientSource({ client: db.knex, sql: 'select 1' })).toThrow('knex.raw');
  });

  it('names the sheet after the table', () => {
    const tables = ['pets', 'shop.pets as p', { p: 'pets' }, db.knex('pets').as('p'), db.knex.raw('pets')];
    expect(tables.map((table) => knexSource(db.knex(table)).name)).toEqual([
      'pets',
      'pets',
      'pets',
      undefined,
      undefined,
    ]);
  });

  it("shows the query to knex's listeners", async () => {
    const other = db.open();
    const seen: unknown[] = [];
    other.on('query', ({ bindings }) => seen.push(bindings));
    await rowsOf(other('pets').where('id', 2));
    await other.transaction((trx) => rowsOf(trx('pets').where('id', 1)));
    expect(seen).toEqual(expect.arrayContaining([[2], [1]]));
  });

  it('uses the connection that it is given, and does not release it', async () => {
    const single = db.open({ pool: { min: 0, max: 1 } });
    const connection = await single.client.acquireConnection();
    await single.raw('create temporary table mine as select 5 as n').connection(connection);
    expect(await rowsOf(single('mine').connection(connection))).toEqual([['5']]);
    expect(single.client.pool.numUsed()).toBe(1);
    await single.client.releaseConnection(connection);
  });

  it('refuses a transaction that has ended', async () => {
    const trx = await db.knex.transaction();
    await trx.commit();
    await expect(rowsOf(db.knex('pets').transacting(trx))).rejects.toThrow('already complete');
  });

  it('refuses what is no query, without running it', () => {
    for (const query of [db.knex('pets').del(), db.knex.schema.dropTable('pets')]) {
      expect(() => knexSource(query)).toThrow(expect.objectContaining({ code: 'NO_RESULT_SET' }));
    }
    expect(() => knexSource(db.knex('pets').where('id', undefined))).toThrow('Undefined binding');
  });
});

it.each([
  ['mysql', 'npm install mysql2'],
  ['mssql', 'The supported ones are pg, '],
])('names the driver for a dump to use in place of %s', (client, remedy) => {
  expect(() => knexDatabase(knex({ client }).client)).toThrow(
    expect.objectContaining({ code: 'UNSUPPORTED_DRIVER', message: expect.stringContaining(remedy) }),
  );
});

it('refuses pg-native, which cannot stream', () => {
  expect(() => knexSource(knex({ client: 'pgnative' })('pets'))).toThrow('npm install pg');
});
