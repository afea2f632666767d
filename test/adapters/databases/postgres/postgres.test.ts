import pg from 'pg';
import { describe, expect, it, onTestFinished } from 'vitest';
import { clientSource } from '../../../../adapters/databases/index.js';
import { hasDatabase, testDatabase } from '../../../support/databases.js';
import { readSource } from '../../../support/read-source.js';

describe.runIf(hasDatabase('postgres')).each(['socket', 'portable'])('PostgreSQL on the %s path', (path) => {
  const db = testDatabase('postgres');
  async function session(setUp = '', config: pg.ClientConfig = {}) {
    const client = new pg.Client({ connectionString: db.url, ...config });
    await client.connect();
    onTestFinished(() => client.end());
    if (path === 'portable') client.connection.stream.on('data', () => {});
    await client.query(setUp);
    return { client, read: (sql: string, params?: unknown[]) => readSource(clientSource({ client, sql, params })) };
  }

  it('describes columns by their declared type, and a domain by its base type', async () => {
    const { read } = await session(`create domain price as numeric(8,3); create domain cost as price;
      create type mood as enum ('1'); create table kinds (a cost, b numeric(3,-2), c numeric, d timestamptz(3),
      e interval day to second(2), f mood, g int2, h varchar(7), i timetz, j price[])`);
    expect((await read('table kinds')).columns).toEqual([
      { name: 'a', type: 'decimal', precision: 8, scale: 3, nativeType: 'numeric(8,3)' },
      { name: 'b', type: 'decimal', precision: 5, scale: 0, nativeType: 'numeric(3,-2)' },
      { name: 'c', type: 'decimal', nativeType: 'numeric' },
      { name: 'd', type: 'timestamptz', scale: 3, nativeType: 'timestamp(3) with time zone' },
      { name: 'e', type: 'duration', scale: 2, nativeType: 'interval day to second(2)' },
      { name: 'f', type: 'text', nativeType: 'mood' },
      { name: 'g', type: 'integer', precision: 5, nativeType: 'smallint' },
      { name: 'h', type: 'text', nativeType: 'character varying(7)' },
      { name: 'i', type: 'text', nativeType: 'time with time zone' },
      { name: 'j', type: 'text', nativeType: 'price[]' },
    ]);
  });

  describe.each(['', 'begin'])('with odd output styles, after %j', (begin) => {
    const styles = `set DateStyle = 'German, DMY'; set IntervalStyle = sql_standard; set bytea_output = escape;
      set extra_float_digits = -3; set client_encoding = LATIN1`;
    const show = `select array_agg(setting order by name) as all from pg_settings
      where name in ('DateStyle', 'IntervalStyle', 'bytea_output', 'extra_float_digits', 'client_encoding')`;

    it('gives standard values, reads the query as the session would, and leaves the styles alone', async () => {
      const { client, read } = await session(styles);
      const before = (await client.query(show)).rows;
      await client.query(begin);
      const { rows } = await read(
        `select date '01/02/2024', $1::date, interval '-1 2:00:00', '\\x00ff'::bytea, 1 / 3::float8, length('Łódź 🚀'), $2,
          array[date '2024-03-10']`,
        ['03/04/2024', '語'],
      );
      expect(rows).toEqual([
        ['2024-02-01', '2024-04-03', '-1 days -02:00:00', '\\x00ff', '0.3333333333333333', '6', '語', '{2024-03-10}'],
      ]);
      expect((await client.query(show)).rows).toEqual(before);
      await expect(read('select 1 / (2 - n) from generate_series(1, 3) n')).rejects.toThrow('division by zero');
      expect((await client.query(show)).rows).toEqual(before);
      await client.query('commit');
      expect((await client.query(show)).rows).toEqual(before);
    });

    it("hides its settings from the application's queries that wait on the same client", async () => {
      const { client, read } = await session(styles);
      await client.query(begin);
      let reading = true;
      const exported = read('select pg_sleep(0.1)').finally(() => {
        reading = false;
      });
      while (reading) expect((await client.query('show DateStyle')).rows).toEqual([{ DateStyle: 'German, DMY' }]);
      await exported;
    });
  });

  it('gives standard values from a procedure that commits, and restores the styles if it fails', async () => {
    const { client, read } = await session(`set DateStyle = German; set extra_float_digits = -3;
      create procedure settle(n int, inout day date, inout third float8) language plpgsql
      as $$ begin commit; day := '2024-03-10'; third := n / (3 * n)::float8; end $$`);
    const { rows } = await read('/* nightly */ CALL settle($1, null, null)', [1]);
    expect(rows).toEqual([['2024-03-10', '0.3333333333333333']]);
    expect((await client.query('show extra_float_digits')).rows).toEqual([{ extra_float_digits: '-3' }]);
    await expect(read('call settle(0, null, null)')).rejects.toThrow('division by zero');
    expect((await client.query('show DateStyle')).rows).toEqual([{ DateStyle: 'German, DMY' }]);
  });

  it("gives an SQL error's line and the server's hint", async () => {
    const { read } = await session();
    await expect(read("select '🚀',\r\n  '🚀', frist_name\nfrom (values ('a')) t(first_name)")).rejects.toThrow(
      /does not exist \(line 2, column 8\)\. Hint: .*t\.first_name/,
    );
  });

  it('shows a tracing library the SQL and its end, also if that hands pg a copy of the query', async () => {
    const { client, read } = await session();
    const query = client.query.bind(client);
    const spans: unknown[] = [];
    client.query = (config) =>
      query({
        ...config,
        text: `${config.text} /*traced*/`,
        callback: (error) => spans.push([config.text, error?.code]),
      });
    await read('select 1');
    await expect(read('select 1 / 0')).rejects.toThrow('division by zero');
    await expect
      .poll(() => spans)
      .toEqual([
        ['select 1', undefined],
        ['select 1 / 0', 'QUERY_FAILED'],
      ]);
  });

  it('binds parameters as pg does', async () => {
    const { read } = await session("set time zone 'UTC'");
    const params = ["'); drop table x; --", new Date(0), Buffer.from([1]), [1, null], { a: 1 }, null, 2n ** 60n];
    const { rows } = await read('select $1, $2::timestamptz, $3::bytea, $4::int[], $5::json, $6, $7::int8', params);
    expect(rows).toEqual([[params[0], '1970-01-01 00:00:00+00', '\\x01', '{1,NULL}', '{"a":1}', null, `${2n ** 60n}`]]);
  });

  it('runs the query once, whatever kind of statement it is', async () => {
    const { client, read } = await session('create table log (n serial)');
    expect((await read('insert into log default values returning n; -- done')).rows).toEqual([['1']]);
    expect((await client.query('table log')).rows).toEqual([{ n: 1 }]);
    expect((await read('explain select 1')).names).toEqual(['QUERY PLAN']);
  });

  it('does not run a statement that has no result set', async () => {
    const { client, read } = await session('create table kept as select 1 n');
    await expect(read('delete from kept')).rejects.toMatchObject({ code: 'NO_RESULT_SET' });
    expect((await client.query('table kept')).rowCount).toBe(1);
  });

  it('passes on notices that come among the rows', async () => {
    const { client, read } = await session(`create function chatty(n int) returns int language plpgsql
      as $$ begin raise notice 'row %', n; return n; end $$`);
    const notices: unknown[] = [];
    client.on('notice', (notice) => notices.push(notice.message));
    expect((await read('select chatty(n) from generate_series(1, 2) n')).rows).toEqual([['1'], ['2']]);
    expect(notices).toEqual(['row 1', 'row 2']);
  });

  it("ignores the client's type parsers", async () => {
    const { read } = await session('', { types: { getTypeParser: () => () => 'parsed' } });
    expect((await read('select 1')).rows).toEqual([['1']]);
  });

  it("holds to pg's query_timeout, and the client lives on", async () => {
    const { read } = await session('', { query_timeout: 1500 });
    await expect(read('select pg_sleep(50)')).rejects.toMatchObject({ code: 'TIMEOUT' });
    await expect.poll(() => read('select 1'), { timeout: 20_000 }).toMatchObject({ rows: [['1']] });
  });

  it('refuses a client that was never connected, or that pipelines', async () => {
    const idle = clientSource({ client: new pg.Client(db.url), sql: 'select 1' });
    await expect(readSource(idle)).rejects.toThrow('connect()');
    const { read } = await session('select', { pipeline: true } as pg.ClientConfig);
    await expect(read('select 1')).rejects.toMatchObject({ code: 'UNSUPPORTED_DRIVER' });
  });
});
