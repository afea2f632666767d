import mysql from 'mysql2/promise';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { dumpDatabase } from '../../packages/dump/index.js';
import { tempFiles } from '../support/files.js';
import { textOf, until } from './support.js';

/** What must hold on MariaDB and on Oracle's MySQL alike. */
export function mysqlLocksAndRights(urlOf: () => string) {
  const temp = tempFiles();
  const open = () => mysql.createConnection({ uri: urlOf(), multipleStatements: true });
  let admin: mysql.Connection;
  const inState = (state: string) =>
    until(async () => {
      const sql = 'select 1 from information_schema.processlist where db = database() and state = ?';
      return (await admin.query<mysql.RowDataPacket[]>(sql, [state]))[0].length > 0;
    });

  beforeEach(async () => {
    admin = await open();
    await admin.query(`create table sales (id int primary key, pay int); create table fresh like sales;
      create table early (id int primary key); insert into early values (1); insert into sales values (1, 9);
      create view report as select id from sales; create procedure listed() select id from sales`);
  });
  afterEach(async () => {
    await admin.query('drop view report; drop procedure listed; drop table if exists sales, fresh, stale, early');
    await admin.end();
  });

  test.each([
    ['a table', { include: ['early', 'sales'] }],
    ['a view', { include: ['early', 'report'] }],
    [
      'a query',
      { include: 'early', queries: { first: 'select id from early where id = 1', out: 'select id from sales' } },
    ],
  ])('shows one moment in %s whose table is written as the run starts', async (_what, options) => {
    const loader = await open();
    onTestFinished(() => loader.end());
    await loader.query('lock tables sales write');
    const dumping = dumpDatabase(urlOf(), temp('dumps'), options);
    await inState('Waiting for table metadata lock');
    await loader.query('truncate sales; insert into sales values (2, 9), (3, 9); unlock tables');
    expect((await dumping).manifest.files.at(-1)?.rows).toBe(2);
  });

  test.each([
    'select id from sales; -- all of them',
    'with s as (select id, id as again from report) select id from s order by id limit 5',
    { sql: 'select id from sales where id = ? union select id from sales', params: [1] },
    'call listed()',
  ])('holds back a swap until a later query has read the table: %j', async (out) => {
    const [[{ gate }]] = await admin.query<mysql.RowDataPacket[]>('select database() as gate, get_lock(database(), 0)');
    const queries = { first: `select get_lock('${gate}', 60)`, out };
    const dumping = dumpDatabase(urlOf(), temp('dumps'), { include: 'early', queries });
    await inState('User lock');
    const loader = await open();
    const swapping = loader.query('insert into fresh values (2, 9); rename table sales to stale, fresh to sales');
    await inState('Waiting for table metadata lock');
    await admin.query('select release_lock(database())');
    expect(textOf((await dumping).location, 'out.csv')).toBe('id\r\n1\r\n');
    await swapping.finally(() => loader.end());
  });

  test('warns of the tables and columns that the user cannot see', async () => {
    const url = new URL(urlOf());
    const name = `rowcast_few_${process.pid}`;
    const user = `${name}@'%'`;
    Object.assign(url, { username: name, password: 'example' });
    const codes = async (include?: string[]) =>
      (await dumpDatabase(url.href, temp('dumps'), { include })).manifest.warnings.map(({ code }) => code);
    await admin.query(`create user ${user} identified by 'example'`);
    try {
      await admin.query(`grant select (id) on sales to ${user}; grant select on early to ${user}`);
      expect(await codes()).toEqual(['TABLE_SKIPPED', 'COLUMN_SKIPPED']);
      expect(await codes(['sales'])).toEqual(['COLUMN_SKIPPED']);
      expect(await codes(['early'])).toEqual([]);
      await admin.query(`grant select on * to ${user}`);
      expect(await codes()).toEqual([]);
    } finally {
      await admin.query(`drop user ${user}`);
    }
  });
}
