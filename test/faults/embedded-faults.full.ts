import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, describe, expect, it } from 'vitest';
import { series } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { startScript } from '../support/processes.js';
import { knexOnSqlite3 } from '../support/sqlite3.js';
import { failedExport } from './databases.js';
import { survivesFaults } from './embedded.js';

const file = tempFiles();

/** Exports 400 MB of text in a process that must end by itself. */
async function staysFlat(open: string, sql: string, rows: number) {
  const script = `import { exportQuery } from 'rowcast'; ${open};
    const { rows } = await exportQuery({ client, sql: process.argv[1] }, process.argv[2]);
    console.log(JSON.stringify({ rows, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
  const { code, stdout, stderr } = await startScript(script, sql, file('long.csv')).ended;
  expect([code, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout).rows).toBe(rows);
  expect(JSON.parse(stdout).megabytes).toBeLessThan(300);
}

describe('sqlite3 under knex', () => {
  const knex = knexOnSqlite3(':memory:');
  afterAll(() => knex.destroy());
  const sql = {
    endless: `select n, printf('%.200c', 'x') as text from ${series('sqlite', 2e9)}`,
    failsLate: `select n, abs(-9223372036854770807 - n) from ${series('sqlite', 6000)}`,
    asleep: `select sum(n) from ${series('sqlite', 2e10)}`,
  };
  survivesFaults({ query: (text) => knex.raw(text), sql });

  it("leaves the caller's transaction alive", async () => {
    await knex.transaction(async (trx) => {
      await trx.raw('create table t as select 1 as n');
      expect((await failedExport(trx.raw(sql.failsLate), 'csv')).code).toBe('QUERY_FAILED');
      expect((await failedExport(trx.raw(sql.endless), 'csv', { timeout: 50 })).code).toBe('TIMEOUT');
    });
    expect(await knex('t').pluck('n')).toEqual([1]);
  });

  it('exports more text than it may hold in memory', () =>
    staysFlat(
      "import sqlite3 from 'sqlite3'; const client = new sqlite3.Database(':memory:')",
      `select hex(zeroblob(15000 + n - n)) from ${series('sqlite', 13_000)}`,
      13_000,
    ));
});

describe('DuckDB', async () => {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const client = await instance.connect();
  afterAll(() => instance.closeSync());
  survivesFaults({
    query: (sql) => ({ client, sql }),
    sql: {
      endless: "select range as n, repeat('x', 200) as text from range(2000000000)",
      failsLate: "select if(range < 50000, range, error('late')) as n, repeat('x', 200) from range(60000)",
      asleep: 'select sum(hash(range)) from range(1000000000000)',
    },
  });

  it('exports more text than it may hold in memory', () =>
    staysFlat(
      "import { DuckDBInstance } from '@duckdb/node-api'; const client = await DuckDBInstance.create()",
      "select repeat('x', 2000) || range from range(200000)",
      200_000,
    ));
});
