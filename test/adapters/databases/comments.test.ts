import { beforeAll, describe, expect, it } from 'vitest';
import { clientSource } from '../../../adapters/databases/index.js';
import { knexSource } from '../../../adapters/orms/knex/index.js';
import { testDatabases } from '../../support/databases.js';
import { readSource } from '../../support/read-source.js';

const NOTE = "Net, in € 語, 'as billed'";

describe.each(testDatabases().filter(({ dialect }) => dialect !== 'sqlite'))('column comments on $dialect', (db) => {
  const one = db.open({ pool: { min: 0, max: 1 } });
  const comments = async (source, context = {}) =>
    (await readSource(source, { wantsComments: true, ...context })).columns.map(({ comment }) => comment);

  beforeAll(async () => {
    await one.schema.createTable('order lines', (table) => {
      table.comment('Not a column');
      table.integer('id');
      table.integer('Net').comment(NOTE);
    });
    await one.schema.createTable('people', (table) => table.integer('id').comment('Who'));
    await one('order lines').insert({ id: 1, Net: 2 });
  });

  it('follow aliases and joins, with or without rows, on a pool of one and in a transaction', async () => {
    const query = (knex, id) =>
      knex('order lines as o')
        .leftJoin('people as p', 'p.id', 'o.id')
        .select('o.id', 'Net as amount', 'p.id as who', knex.raw('1 + 1 as two'))
        .where('o.id', id)
        .orderBy('p.id');
    const expected = ['', NOTE, 'Who', ''];
    expect(await comments(knexSource(query(one, 1)))).toEqual(expected);
    await one.transaction(async (trx) => {
      expect(await comments(knexSource(query(trx, 0)))).toEqual(expected);
      expect(await comments(knexSource(trx.raw('select * from (select 1 as id) d')))).toEqual(['']);
      expect(await trx('people')).toEqual([]);
    });
  });

  it('are not read unless asked for', async () => {
    expect(await comments(knexSource(one('people')), { wantsComments: false })).toEqual([undefined]);
  });

  it("leave a bad query's error as it is", async () => {
    await expect(comments(knexSource(one('nowhere')))).rejects.toMatchObject({ code: 'QUERY_FAILED' });
  });

  it.runIf(db.dialect === 'mysql')('come whole over a narrow connection, from views and temporary tables', async () => {
    const narrow = db.open({ connection: `${db.url}?charset=latin1`, pool: { min: 1, max: 1 } });
    await narrow.raw("create temporary table brief (a int comment 'Short-lived')");
    await narrow.raw('create view nets as select Net as n from `order lines`');
    expect(await comments(knexSource(narrow.raw('select * from nets, brief')))).toEqual([NOTE, 'Short-lived']);
    expect((await narrow.raw('select @@character_set_results as c'))[0]).toEqual([{ c: 'latin1' }]);
  });

  it.runIf(db.dialect === 'mysql')('are reported as missing for a procedure', async () => {
    await one.raw('create procedure everyone() select * from people');
    const codes: string[] = [];
    const source = clientSource({ client: db.client(1), sql: 'call everyone()' });
    expect([await comments(source, { warn: (code) => codes.push(code) }), codes]).toEqual([[''], ['OPTION_IGNORED']]);
  });
});
