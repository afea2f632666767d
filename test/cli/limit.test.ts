import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { runCli } from '../support/cli-in-process.js';
import { series, testDatabases } from '../support/databases.js';
import { tempFiles } from '../support/files.js';

const path = tempFiles();
afterEach(() => vi.unstubAllEnvs());

describe.each(testDatabases())('--limit on $dialect', ({ dialect, url, knex }) => {
  beforeAll(() => knex.raw(`create table numbers as select n from ${series(dialect, 5000)}`));

  async function lines(limit: number, ...flags: string[]) {
    const file = path('out.csv');
    const { error, stderr } = await runCli(
      'export',
      url,
      ...flags,
      '--limit',
      `${limit}`,
      '-q',
      '--no-bom',
      '-o',
      file,
    );
    expect([error, stderr]).toEqual([undefined, '']);
    return readFileSync(file, 'utf8').trim().split('\r\n');
  }

  it.each([0, 1, 4097, 5000, 2 ** 32 + 1])('gives the header and at most %i rows', async (limit) => {
    expect(await lines(limit, '--table', 'numbers')).toHaveLength(1 + Math.min(limit, 5000));
  });

  it.each([
    ['select n from numbers order by n desc; -- the last', ['5000', '4999']],
    ['select n from numbers order by n limit 1', ['1']],
    ['select n from numbers order by n limit 4000 offset 10', ['11', '12']],
    ['select count(*) as n from (select n from numbers) counted', ['5000']],
    ['select n from numbers union all select n from numbers order by n', ['1', '1']],
  ])('keeps the meaning of %s', async (sql, rows) => {
    expect(await lines(2, '-c', sql)).toEqual(['n', ...rows]);
  });

  it.each(['0', '1'])('stops a result that would never end, with the portable path at %s', async (portable) => {
    vi.stubEnv('ROWCAST_PG_PORTABLE', portable);
    const endless = 'select 7 as n from numbers a, numbers b, numbers c, numbers d';
    expect(await lines(3, '-c', endless)).toEqual(['n', '7', '7', '7']);
    expect(await lines(3, '-c', `${endless} limit 100000000000`)).toEqual(['n', '7', '7', '7']);
  });

  it('does not compute the row after the last', async () => {
    const failing = {
      postgres: 'n / (3 - n)',
      mysql: 'if(n < 3, n, (select n from numbers other where other.n >= numbers.n))',
      sqlite: "iif(n < 3, n, json('{' || n))",
    };
    const sql = `select ${failing[dialect]} as n from numbers`;
    expect((await runCli('export', url, '-c', sql, '-o', path('all.csv'))).error).toContain('The query failed');
    expect(await lines(2, '-c', sql)).toHaveLength(3);
  });

  it.runIf(dialect !== 'sqlite')('lets a statement that writes do all its work', async () => {
    await knex.raw('create table copies (n integer)');
    const insert = 'insert into copies select n from numbers';
    if (dialect === 'mysql') await knex.raw(`create procedure copy() begin select n from numbers; ${insert}; end`);
    expect(await lines(2, '-c', dialect === 'mysql' ? 'call copy()' : `${insert} returning n`)).toHaveLength(3);
    expect(Number((await knex('copies').count({ n: '*' }))[0].n)).toBe(5000);
  });
});
