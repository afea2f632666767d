import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { dumpDatabase } from '../../packages/dump/index.js';
import { hasDatabase, openKnex, serverUrl, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { BRANCHES, openBank, TOTAL, totalOf, transfer } from './bank.js';
import { closedGate, entriesOf, execute, filesOf, rowsOf, textOf, until } from './support.js';

const temp = tempFiles();

describe.runIf(hasDatabase('postgres'))('PostgreSQL', () => {
  describe('kinds of table', () => {
    const db = testDatabase('postgres');
    const dump = (options = {}) => dumpDatabase(db.knex, temp('dumps'), options);
    const ids = (run: string, file: string) => rowsOf(run, file).map((row) => row.id);

    beforeAll(() =>
      execute(
        db,
        `create table events (id int) partition by range (id);
        create table events_old partition of events for values from (0) to (10) partition by range (id);
        create table events_oldest partition of events_old for values from (0) to (10);
        create schema audit;
        create table audit.events_new partition of events for values from (10) to (20);
        insert into events values (1), (11);
        create table people (id int, gone int, secret text);
        alter table people drop column gone;
        create table staff (desk int) inherits (people);
        insert into people values (1, 's'); insert into staff values (2, 's', 7);
        create table audit.people as select 3 as id, 's' as secret;
        create table shapeless ();
        create materialized view filled as select 1 as id;
        create materialized view unfilled as select 1 as id with no data`,
      ),
    );

    test('gives each row once, whether tables are partitioned or inherit', async () => {
      const result = await dump();
      expect(filesOf(result)).toEqual(['events.csv', 'people.csv', 'staff.csv', 'audit.people.csv']);
      expect(filesOf(result).map((file) => ids(result.location, file))).toEqual([['1', '11'], ['1'], ['2'], ['3']]);
      expect(result.manifest.warnings).toMatchObject([
        { message: 'shapeless was skipped: it has no columns to write.' },
      ]);
    });

    test.each([
      [{ include: 'events*' }, ['events.csv']],
      [{ include: 'events_old*' }, ['events_old.csv']],
      [{ schemas: 'audit' }, ['audit.events_new.csv', 'audit.people.csv']],
      [{ include: ['events*', 'staff'], exclude: 'events' }, ['staff.csv']],
    ])('dumps a partition only without its table: %j', async (options, files) => {
      expect(filesOf(await dump(options))).toEqual(files);
    });

    test('leaves out the rows of an excluded partition', async () => {
      const { location, manifest } = await dump({ include: 'events', exclude: 'events_old' });
      expect(ids(location, 'events.csv')).toEqual(['11']);
      expect(manifest.files[0].filtered).toBe(true);
    });

    test('refuses options for a partition, which would have no effect', async () => {
      await expect(dump({ tables: { events_old: { omit: 'id' } } })).rejects.toThrow(
        'Set its options for events instead.',
      );
    });

    test("applies a table's options to a partition that comes on its own", async () => {
      await execute(
        db,
        `create schema pay; create table pay.cards (id int, card text) partition by range (id);
        create table pay.low partition of pay.cards for values from (0) to (9) partition by range (id);
        create table pay.lowest partition of pay.low for values from (0) to (9);
        insert into pay.cards select generate_series(1, 3), 'secret'`,
      );
      onTestFinished(() => execute(db, 'drop schema pay cascade'));
      const tables = { cards: { omit: 'card', where: 'id > 1' }, 'pay.low': { where: 'id < 3' } };
      const { location, manifest } = await dump({ include: 'lowest', tables });
      expect(textOf(location, 'pay.lowest.csv')).toBe('id\r\n2\r\n');
      expect(manifest.files[0]).toMatchObject({ omitted: ['card'], filtered: true });
    });

    test.each(['csv', 'workbook'])(
      'keeps no lock on the indexes of a table that it has written as %s',
      async (format) => {
        await execute(db, 'create schema keyed; create table keyed.t (a int primary key, b int unique)');
        onTestFinished(() => execute(db, 'drop schema keyed cascade'));
        const held = `select 1 from pg_locks join pg_class c on c.oid = relation
        where pid = pg_backend_pid() and relnamespace = 'keyed'::regnamespace`;
        const { manifest } = await dump({ schemas: 'keyed', format, queries: { held } });
        expect(manifest.files[1].rows).toBe(1);
      },
    );

    test('applies a bare name in every schema', async () => {
      const tables = { people: { omit: 'secret' }, 'audit.people': { where: 'false' } };
      const { location } = await dump({ include: 'people', tables });
      expect(textOf(location, 'people.csv')).toBe('id\r\n1\r\n');
      expect(textOf(location, 'audit.people.csv')).toBe('id\r\n');
    });

    test('skips an unpopulated materialized view with a warning', async () => {
      const result = await dump({ include: '*filled', views: true });
      expect(filesOf(result)).toEqual(['filled.csv']);
      expect(result.manifest.warnings).toMatchObject([
        { code: 'TABLE_SKIPPED', message: expect.stringMatching(/^unfilled .* not been populated/) },
      ]);
    });

    test('writes awkward values so that COPY loads them back equal', async () => {
      await execute(
        db,
        `create schema odd;
        create table odd.lines as select unnest(array['\\.', '', null, e'a\\r\\n\\\\.\\nb', '"', 'ID']) as "ID";
        create table odd.kinds as select '\\x00ff'::bytea as a, 0.1::float8 + 0.2::float8 as b, '-1234.5'::money as c,
          '1 year -2 days 00:00:00.000001'::interval as d, '0044-03-15 12:00:00.123456+00 BC'::timestamptz as e,
          '{"a,b",NULL}'::text[] as f, 'NaN'::numeric as g, '{"k": "\\""}'::jsonb as h, 'infinity'::date as i, true as j`,
      );
      const { location, manifest } = await dump({ schemas: 'odd' });
      const client = await (db.client() as pg.Pool).connect();
      onTestFinished(() => client.release());
      for (const { file, table } of manifest.files) {
        await client.query(`create temp table loaded (like odd.${table})`);
        await pipeline(
          createReadStream(join(location, file)),
          client.query(copyFrom('copy loaded from stdin csv header')),
        );
        const rows = async (name: string) => (await client.query(`select t::text from ${name} t`)).rows;
        expect(await rows('loaded')).toEqual(await rows(`odd.${table}`));
        await client.query('drop table loaded');
      }
      expect(manifest.files.map(({ rows }) => rows)).toEqual([1, 6]);
    });

    test('reads a foreign table only by name, and then promises no snapshot', async () => {
      await execute(
        db,
        `create extension file_fdw; create server files foreign data wrapper file_fdw; create schema far;
        create foreign table far.away (id int) server files options (filename 'PG_VERSION');
        create table far.near (id int)`,
      );
      const usual = await dump({ schemas: 'far' });
      expect(filesOf(usual)).toEqual(['far.near.csv']);
      expect(usual.manifest).toMatchObject({ snapshot: { consistent: true }, warnings: [{ code: 'TABLE_SKIPPED' }] });
      const { manifest } = await dump({ include: 'far.away' });
      expect(manifest.files[0].rows).toBe(1);
      expect(manifest.snapshot).toMatchObject({ consistent: false, notes: ['far.away is a foreign table.'] });
    });
  });

  describe('a role with few rights', () => {
    afterAll(async () => {
      const admin = openKnex('postgres', serverUrl('postgres'));
      await admin.raw(`drop role if exists ${db.name}`).finally(() => admin.destroy());
    });
    const db = testDatabase('postgres');
    const asRole = () => db.open({ connection: { connectionString: db.url, options: `-c role=${db.name}` } });

    beforeAll(() =>
      execute(
        db,
        `create role ${db.name};
        create table notes as select generate_series(1, 3) as id;
        alter table notes enable row level security;
        create policy own on notes using (id = 2);
        grant select on notes to ${db.name};
        create table logins as select 1 as id, 'x' as hash;
        grant select (id) on logins to ${db.name}`,
      ),
    );

    test('fails rather than silently lose the rows that a policy hides', async () => {
      await expect(dumpDatabase(asRole(), temp('dumps'), { include: 'notes' })).rejects.toThrow(/^notes: .*BYPASSRLS/);
      const { location } = await dumpDatabase(asRole(), temp('dumps'), { include: 'notes', rowSecurity: true });
      expect(textOf(location, 'notes.csv')).toBe('id\r\n2\r\n');
    });

    test('reads views, and queries of them, without a right to the tables below', async () => {
      await execute(
        db,
        `create schema inside; create table inside.pay as select 1 as id;
        create view shown as table inside.pay; grant select on shown to ${db.name};
        create view narrow as select id from logins; alter view narrow owner to ${db.name}`,
      );
      const options = { include: ['shown', 'narrow'], queries: { both: 'table shown union all table narrow' } };
      const { manifest } = await dumpDatabase(asRole(), temp('dumps'), options);
      expect(manifest.files.map(({ rows }) => rows)).toEqual([1, 1, 2]);
    });

    test('needs rights only on the columns that it reads', async () => {
      await expect(dumpDatabase(asRole(), temp('dumps'), { include: 'logins' })).rejects.toThrow('permission denied');
      const options = { include: 'logins', tables: { logins: { omit: 'hash' } } };
      expect(textOf((await dumpDatabase(asRole(), temp('dumps'), options)).location, 'logins.csv')).toBe('id\r\n1\r\n');
    });
  });

  describe('a busy database', () => {
    const db = testDatabase('postgres');
    const gated = (where: string, count: number) =>
      Object.fromEntries(BRANCHES.slice(0, count).map((branch) => [branch, { where }]));
    const waitsForTable = (count = 1) =>
      until(async () => {
        const { rows } = await db.knex.raw(`select 1 from pg_stat_activity
          where datname = current_database() and wait_event = 'relation'`);
        return rows.length >= count;
      });

    beforeAll(() => openBank(db));

    test('reads tables at once, all as they were at the start', async () => {
      const gate = await closedGate(db);
      const dumping = dumpDatabase(db.url, temp('dumps'), { concurrency: 3, tables: gated(gate.where, 3) });
      await gate.reached(3);
      await transfer(db.knex);
      await gate.open();
      expect(totalOf((await dumping).location)).toBe(TOTAL);
    });

    test('makes do with a pool smaller than concurrency', async () => {
      const knex = db.open({ pool: { min: 0, max: 1 } });
      expect(totalOf((await dumpDatabase(knex, temp('dumps'), { concurrency: 5 })).location)).toBe(TOTAL);
      await until(() => knex.client.pool.numUsed() + knex.client.pool.numPendingAcquires() === 0);
    });

    test.each([1, 2])('holds back DDL until it has finished, with a concurrency of %i', async (concurrency) => {
      await execute(db, 'create table y_first (id int); create table z_last (id int)');
      await execute(db, 'insert into y_first values (1); insert into z_last values (1)');
      const [holder, helper] = [await closedGate(db), await closedGate(db)];
      const options = { concurrency, tables: { branch_a: { where: holder.where }, branch_b: { where: helper.where } } };
      const dumping = dumpDatabase(db.url, temp('dumps'), options);
      await holder.reached();
      const dropping = execute(db, 'truncate y_first; drop table y_first, z_last');
      await waitsForTable();
      await helper.open();
      // The second connection now meets the waiting statement, and must leave the table to the first.
      if (concurrency > 1) await waitsForTable(2);
      await holder.open();
      const { location } = await dumping;
      expect([textOf(location, 'y_first.csv'), textOf(location, 'z_last.csv')]).toEqual(['id\r\n1\r\n', 'id\r\n1\r\n']);
      await dropping;
    });

    test('waits for a migration, and dumps what it left', async () => {
      await execute(db, 'create table doomed (id int); create table reloaded as select 1 as id');
      const migration = await db.knex.transaction();
      await migration.raw(
        'drop table doomed; truncate reloaded; insert into reloaded values (2); create table born (id int)',
      );
      const dumping = dumpDatabase(db.url, temp('dumps'), { exclude: 'branch*' });
      await waitsForTable();
      await migration.commit();
      const result = await dumping;
      expect(filesOf(result)).toEqual(['born.csv', 'reloaded.csv']);
      expect(textOf(result.location, 'reloaded.csv')).toBe('id\r\n2\r\n');
    });

    describe('a table that is replaced', () => {
      const RELOAD = 'truncate stock.sales; insert into stock.sales values (2)';
      const SWAP = `insert into stock.next values (2);
        alter table stock.sales rename to last; alter table stock.next rename to sales`;
      const query = (sql: string) => ({ include: [], queries: { out: sql } });
      const dump = (options: object) => dumpDatabase(db.url, temp('dumps'), { schemas: 'stock', ...options });

      beforeEach(async () => {
        await execute(
          db,
          `create schema stock; create table stock.sales as select 1 as id; create table stock.next (id int);
          create table stock.ids as select generate_series(1, 2) as id;
          create view stock.report as table stock.sales;
          create materialized view stock.kept as table stock.sales; create view stock.over as table stock.kept;
          create function stock.read() returns setof int language plpgsql as 'begin return query table stock.sales; end'`,
        );
        return () => execute(db, 'drop schema stock cascade');
      });

      test.each([
        ['a query', RELOAD, query('select * from stock.sales;')],
        ['a query of a swapped table', SWAP, query('table stock.sales')],
        ['a view', RELOAD, { include: 'report' }],
        ['a condition', RELOAD, { include: 'ids', tables: { ids: { where: 'id in (table stock.sales)' } } }],
        ['a materialized view', `${RELOAD}; refresh materialized view stock.kept`, { include: 'kept' }],
        ['a view of one', `${RELOAD}; refresh materialized view stock.kept`, { include: 'over' }],
      ])('as the run starts gives its new rows to %s', async (_what, change, options) => {
        const loader = await db.knex.transaction();
        await loader.raw(change);
        const dumping = dump(options);
        await waitsForTable();
        await loader.commit();
        const result = await dumping;
        expect(textOf(result.location, filesOf(result)[0])).toBe('id\r\n2\r\n');
      });

      test('waits until a later query has read it', async () => {
        const gate = await closedGate(db);
        const dumping = dump({
          include: [],
          queries: { first: `select 1 where ${gate.where}`, out: 'table stock.sales' },
        });
        await gate.reached();
        const reloading = execute(db, RELOAD);
        await waitsForTable();
        await gate.open();
        expect(textOf((await dumping).location, 'out.csv')).toBe('id\r\n1\r\n');
        await reloading;
      });

      test.each([RELOAD, SWAP])('fails the run if only a function reads it: %#', async (change) => {
        const gate = await closedGate(db);
        const dumping = dump({
          include: [],
          queries: { first: `select 1 where ${gate.where}`, out: 'select stock.read()' },
        });
        const failed = expect(dumping).rejects.toThrow(/^out: stock.sales was reloaded or swapped/);
        await gate.reached();
        await execute(db, change);
        await gate.open();
        await failed;
      });
    });

    test("outlasts the session's time-outs, and leaves them as they were", async () => {
      const options = '-c idle_in_transaction_session_timeout=300 -c statement_timeout=700';
      const knex = db.open({ connection: { connectionString: db.url, options } });
      const [first, second] = [await closedGate(db), await closedGate(db)];
      const tables = { branch_a: { where: first.where }, branch_b: { where: second.where } };
      const dumping = dumpDatabase(knex, temp('dumps'), { concurrency: 2, tables });
      await second.reached();
      await first.open();
      await setTimeout(1000);
      await second.open();
      expect(totalOf((await dumping).location)).toBe(TOTAL);
      expect((await knex.raw('show statement_timeout')).rows).toEqual([{ statement_timeout: '700ms' }]);
    });

    test.each(['ABORTED', 'TIMEOUT', 'CONNECTION_FAILED'])(
      'stops its queries and leaves nothing after %s',
      async (code) => {
        const gate = await closedGate(db);
        const [out, knex, controller] = [temp('dumps'), db.open(), new AbortController()];
        const options = { concurrency: 2, tables: gated(gate.where, 2), signal: controller.signal };
        const dumping = dumpDatabase(knex, out, { ...options, timeout: code === 'TIMEOUT' ? 500 : undefined });
        const failed = expect(dumping).rejects.toMatchObject({ code });
        if (code !== 'TIMEOUT') await gate.reached(2);
        if (code === 'ABORTED') controller.abort();
        if (code === 'CONNECTION_FAILED')
          await execute(db, `select pg_terminate_backend(${(await gate.waiters())[0]})`);
        await failed;
        expect(entriesOf(out)).toEqual([]);
        await until(async () => (await gate.waiters()).length === 0 && knex.client.pool.numUsed() === 0);
        expect((await knex.raw('show transaction_read_only')).rows).toEqual([{ transaction_read_only: 'off' }]);
      },
    );
  });
});
