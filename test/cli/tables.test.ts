import { beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli-in-process.js';
import { testDatabases } from '../support/databases.js';
import { tempFiles } from '../support/files.js';

const path = tempFiles();

describe.each(testDatabases())('rowcast tables on $dialect', ({ dialect, url, knex }) => {
  it('says so when there are none', async () => {
    expect(await runCli('tables', url)).toEqual({ stdout: '', stderr: 'There are no tables or views.' });
  });

  describe('with tables', () => {
    beforeAll(async () => {
      await knex.raw('create table orders (note text)');
      await knex.raw(`create table ${dialect === 'mysql' ? '`v1.2`' : '"v1.2"'} (note text)`);
      await knex.raw('create view recent as select * from orders');
      if (dialect === 'postgres') await knex.raw('create schema audit; create table audit.log (note text)');
    });

    it('lists tables and views by names that --table takes', async () => {
      const rows = (await runCli('tables', url)).stdout.split('\n').map((line) => line.split(/ +/));
      const elsewhere = dialect === 'postgres' ? [['audit.log', 'table']] : [];
      expect(rows).toEqual([['orders', 'table'], ['recent', 'view'], ['"v1.2"', 'table'], ...elsewhere]);
      const flags = rows.flatMap(([name]) => ['--table', name]);
      expect((await runCli('export', url, ...flags, '-o', path('all.xlsx'))).stderr).toContain(`${rows.length} sheets`);
    });

    it('lists columns, also as JSON', async () => {
      expect((await runCli('tables', url, '--columns')).stdout).toMatch(/^orders +table\n {2}note +text\n/i);
      const [first] = JSON.parse((await runCli('tables', url, '--columns', '--json')).stdout);
      expect(first).toMatchObject({ table: 'orders', name: 'orders', kind: 'table', columns: [{ name: 'note' }] });
    });

    it.runIf(dialect === 'sqlite')('lists the columns of the others where a view is broken', async () => {
      await knex.raw('create view broken as select * from gone');
      const { stdout, stderr } = await runCli('tables', url, '--columns');
      expect(stdout).toMatch(/^broken +view\norders +table\n {2}note/);
      expect(stderr).toMatch(/columns of broken cannot be listed.*no such table/);
    });

    it('refuses a schema that does not exist', async () => {
      expect((await runCli('tables', url, '--schema', 'nowhere')).error).toContain('There is no schema "nowhere"');
    });
  });
});
