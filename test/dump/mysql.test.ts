import { beforeAll, describe, expect, test } from 'vitest';
import { dumpDatabase } from '../../packages/dump/index.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { mysqlLocksAndRights } from './mysql-locks.js';
import { execute, filesOf, textOf, until } from './support.js';

const temp = tempFiles();

describe.runIf(hasDatabase('mysql'))('MySQL', () => {
  const db = testDatabase('mysql');
  const other = testDatabase('mysql');

  beforeAll(async () => {
    await execute(
      db,
      'create table a_safe (id int, unseen int invisible default 5, at timestamp default current_timestamp)',
      `insert into a_safe (id, at) values (1, '2024-03-10 02:30:00'), (2, '2024-03-10 02:30:00')`,
      'create table loose (id int) engine = MyISAM',
      'create table z_last as select 1 as id',
    );
    await execute(other, 'create table a_safe (id int)');
  });

  test('says in the manifest that a table without transactions is outside the snapshot', async () => {
    const { manifest } = await dumpDatabase(db.knex, temp('dumps'));
    expect(manifest.snapshot).toMatchObject({
      consistent: false,
      notes: ['loose uses MyISAM, an engine without transactions.'],
    });
    expect((await dumpDatabase(db.knex, temp('dumps'), { exclude: 'loose' })).manifest.snapshot.consistent).toBe(true);
    const queried = await dumpDatabase(db.knex, temp('dumps'), {
      include: [],
      queries: { all: 'select * from loose' },
    });
    expect(queried.manifest.snapshot.consistent).toBe(false);
  });

  test('dumps other databases as schemas', async () => {
    const result = await dumpDatabase(db.knex, temp('dumps'), { schemas: [db.name, other.name], include: 'a_safe' });
    expect(filesOf(result)).toEqual(['a_safe.csv', `${other.name}.a_safe.csv`]);
  });

  test("reads every row and column whatever the session's limits, and restores those", async () => {
    const knex = db.open({ pool: { min: 1, max: 1 } });
    await knex.raw('set session sql_select_limit = 1, wait_timeout = 77');
    const { location } = await dumpDatabase(knex, temp('dumps'));
    expect(textOf(location, 'a_safe.csv')).toBe(
      'id,unseen,at\r\n1,5,2024-03-10 02:30:00\r\n2,5,2024-03-10 02:30:00\r\n',
    );
    const [rows] = await knex.raw('select @@sql_select_limit as most, @@wait_timeout as patience');
    expect(rows).toEqual([{ most: 1, patience: 77 }]);
  });

  test('writes a FLOAT with the digits that load it back equal, and no more', async () => {
    const values = ['0.1', '12345.67', '16777215', '52.520008', '-1e-30', '0', '3.4028234663852886e38'];
    await execute(other, 'create table floats (f float)', `insert into floats values (${values.join('), (')}), (null)`);
    const { location } = await dumpDatabase(other.knex, temp('dumps'), { include: 'floats', strict: true });
    expect(textOf(location, 'floats.csv')).toBe(['f', ...values, '', ''].join('\r\n'));
  });

  describe('locks and rights', () => mysqlLocksAndRights(() => other.url));

  test('holds back DDL until it has finished', async () => {
    const keeper = db.open({ pool: { min: 1, max: 1 } });
    const inState = (state: string) =>
      until(async () => (await db.knex('information_schema.processlist').where({ db: db.name, state })).length > 0);
    await keeper.raw('select get_lock(?, 0)', [db.name]);
    const tables = { a_safe: { where: `get_lock('${db.name}', 60)` } };
    const dumping = dumpDatabase(db.url, temp('dumps'), { tables });
    await inState('User lock');
    const truncating = execute(db, 'truncate z_last');
    await inState('Waiting for table metadata lock');
    await keeper.raw('select release_lock(?)', [db.name]);
    expect(textOf((await dumping).location, 'z_last.csv')).toBe('id\r\n1\r\n');
    await truncating;
  });
});
