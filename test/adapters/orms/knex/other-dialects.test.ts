import { createRequire } from 'node:module';
import knex from 'knex';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { hasDatabase, series, testDatabase } from '../../../support/databases.js';
import { exporters } from '../../../support/exported.js';

const require = createRequire(import.meta.url);
const { xlsx, cells } = exporters();

describe.runIf(hasDatabase('mysql')).each([
  ['mysql', 'mysql'],
  ['mariadb', 'mariadb/callback'],
])("knex's %s dialect, which has no reader", (name, driver) => {
  const db = testDatabase('mysql');
  // knex itself cannot find a package that only the tests install.
  class Dialect extends require(`knex/lib/dialects/${name}/index.js`) {
    _driver() {
      return require(driver);
    }
  }
  function open(config = {}) {
    const { hostname: host, port, username: user, password } = new URL(db.url);
    const connection = { host, port: Number(port), user, password, database: db.name };
    const other = knex({ client: Dialect, connection, pool: { min: 0, max: 1 }, log: { warn() {} }, ...config });
    onTestFinished(() => other.destroy());
    return other;
  }
  beforeAll(async () => {
    await db.knex.raw(`create table pets select n as id, concat('pet ', n) as name from ${series('mysql', 1200)}`);
  });

  it('exports with the warning that the types came from the values', async () => {
    const query = open()('pets').where('id', '<', 3).orderBy('id');
    const { rows, sheet, report } = await xlsx(query, { select: ['name', 'id'], strict: true });
    expect([sheet.name, ...rows]).toEqual(['pets', ['name', 'id'], ['pet 1', 1], ['pet 2', 2]]);
    const message = expect.stringMatching(/types came from the values.*npm install mysql2/);
    expect(report.warnings).toMatchObject([{ code: 'VALUE_GUESSED', message }]);
  });

  it('shows what a hook for arrays, or for the raw response, lets through', async () => {
    const mask = (row) => ({ id: row.id, name: '***' });
    const forArrays = open({ postProcessResponse: (result) => (Array.isArray(result) ? result.map(mask) : result) });
    const forRaw = open({
      postProcessResponse: (result) => (Array.isArray(result[0]) ? [result[0].map(mask), []] : result),
    });
    for (const query of [forArrays('pets'), forRaw.raw('select * from pets')]) {
      expect((await cells(query)).map((row) => row[1])).toEqual(['name', ...Array(1200).fill('***')]);
    }
  });

  it("never takes a statement's outcome for a row", async () => {
    const other = open();
    await expect(cells(other.raw('do 1'))).rejects.toMatchObject({ code: 'NO_RESULT_SET' });
    await db.knex.raw('create procedure one() select 1 as a');
    expect(await cells(other.raw('call one()'))).toEqual([['a'], [1]]);
    await expect(cells(db.knex.raw('call one()').stream())).rejects.toThrow("a statement's outcome");
  });

  it('stops the query on a failure, and leaves a pool of one and a transaction usable', async () => {
    const other = open();
    const fails = async (runner) => {
      await expect(cells(runner.raw('selec'))).rejects.toMatchObject({ code: 'QUERY_FAILED' });
      const endless = runner.raw("select repeat('x', 1000), sleep(if(id > 1100, 100, 0)) from pets");
      await expect(cells(endless, { maxRows: 10 })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
      await expect(cells(runner.raw('select sleep(100)').timeout(50))).rejects.toMatchObject({ code: 'TIMEOUT' });
      expect(await cells(runner.raw('select 1 as a'))).toEqual([['a'], [1]]);
    };
    await fails(other);
    await other.transaction(fails);
  });

  it('fails when the connection is killed', async () => {
    const other = open();
    const failure = cells(other.raw('select sleep(101)')).catch((error) => error);
    const find = "select id from information_schema.processlist where db = ? and info = 'select sleep(101)'";
    const running = async () => (await db.knex.raw(find, [db.name]))[0];
    await expect.poll(running, { timeout: 15_000 }).toHaveLength(1);
    await db.knex.raw('kill connection ?', [(await running())[0].id]);
    expect(await failure).toMatchObject({ code: 'CONNECTION_FAILED' });
    expect(await cells(other.raw('select 1 as a'))).toEqual([['a'], [1]]);
  });
});
