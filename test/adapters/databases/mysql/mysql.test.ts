import callbacks from 'mysql2';
import mysql from 'mysql2/promise';
import { describe, expect, it, onTestFinished } from 'vitest';
import { type ClientQuery, clientSource } from '../../../../adapters/databases/index.js';
import { hasDatabase, testDatabase } from '../../../support/databases.js';
import { readSource } from '../../../support/read-source.js';

describe.runIf(hasDatabase('mysql'))('MySQL', () => {
  const db = testDatabase('mysql');
  async function session(setUp: string[] = [], config: mysql.ConnectionOptions = {}) {
    const client = await mysql.createConnection({ uri: db.url, ...config });
    onTestFinished(() => client.end());
    for (const statement of setUp) await client.query(statement);
    const read = (sql: string, params?: ClientQuery['params'], timeZone?: string) =>
      readSource(clientSource({ client, sql, params }), { timeZone });
    return { client, read };
  }

  it('takes connections, pools and clusters of both APIs, and closes none', async () => {
    const connection = callbacks.createConnection(db.url);
    const pool = callbacks.createPool({ uri: db.url, connectionLimit: 1 });
    const cluster = mysql.createPoolCluster();
    cluster.add({ uri: db.url, connectionLimit: 1 });
    const other = mysql.createPool(db.url);
    const pooled = await other.getConnection();
    onTestFinished(async () => {
      await Promise.all([connection.promise().end(), pool.promise().end(), cluster.end(), other.end()]);
    });
    const clients = [connection, connection.promise(), pool, pool.promise(), pooled, cluster, cluster.of('*')];
    for (const client of [...clients, ...clients]) {
      expect((await readSource(clientSource({ client, sql: 'select ?', params: ["it's"] }))).rows).toEqual([["it's"]]);
    }
  });

  it('frees the chunks of its own socket without losing a row, and leaves those of a watched one alone', async () => {
    const sql = `with recursive n as (select 1 i union all select i + 1 from n where i < 400)
      select i, repeat(char(97 + i % 26 using utf8mb4), if(i % 100 = 0, 200000, 3000)) from n`;
    const wanted = Array.from({ length: 400 }, (_, at) => [
      `${at + 1}`,
      String.fromCharCode(97 + ((at + 1) % 26)).repeat((at + 1) % 100 === 0 ? 200_000 : 3000),
    ]);
    const { client, read } = await session();
    const { stream } = client.connection;
    expect((await read(sql)).rows).toEqual(wanted);
    expect(stream.listenerCount('data')).toBe(1);
    const kept: Buffer[] = [];
    stream.on('data', (chunk) => kept.push(chunk));
    expect((await read(sql)).rows).toEqual(wanted);
    expect(kept.filter(({ length }) => length === 0)).toEqual([]);
  });

  it.each([
    ['bit(1)', '1', '1', { type: 'boolean', nativeType: 'bit(1)' }],
    ['bit(12)', '300', '300', { type: 'integer', precision: 4 }],
    ['bit(64)', '18446744073709551615', '18446744073709551615', { type: 'integer', precision: 20 }],
    ['tinyint(1)', '2', '2', { type: 'integer', flag: true }],
    ['year', '2024', '2024', { type: 'integer', nativeType: 'year' }],
    ['int(5) zerofill', '40', '40', { type: 'integer', nativeType: 'int unsigned' }],
    ['decimal(6,2) zerofill', '0.5', '0.50', { type: 'decimal', precision: 6, scale: 2 }],
    ['decimal(12,0)', '-7', '-7', { type: 'decimal', precision: 12, scale: 0, nativeType: 'decimal(12,0)' }],
    ['float', '0.1', '0.1', { type: 'float' }],
    ['json', `'{"é": 1}'`, '{"é": 1}', { type: 'text', nativeType: 'json' }],
    ['point', 'point(0, 0)', `000000000101${'0'.repeat(38)}`, { type: 'binary' }],
    ['mediumblob', "x'00ff'", '00ff', { type: 'binary', nativeType: 'mediumblob' }],
    ['varchar(5) charset latin2', "'Łódź'", 'Łódź', { type: 'text', nativeType: 'varchar(5)' }],
    ['text collate utf8mb4_bin', "'007'", '007', { type: 'text', nativeType: 'text' }],
    ["set('a', 'b')", "'a,b'", 'a,b', { type: 'text', nativeType: 'set' }],
    ['time(3)', "'-100:00:00.5'", '-100:00:00.500', { type: 'duration', scale: 3, nativeType: 'time(3)' }],
  ])('reads %s', async (type, literal, text, column) => {
    const { read } = await session([
      `create temporary table t (a ${type})`,
      `insert into t values (${literal}), (null)`,
    ]);
    expect(await read('select a from t')).toMatchObject({ rows: [[text], [null]], columns: [column] });
  });

  it('reads a BIT that a function computed', async () => {
    const { read } = await session(['create table bits (a bit(1), b bit(16))', 'insert into bits values (1, 12337)']);
    for (const rest of ['', 'group by a, b order by 1']) {
      expect((await read(`select max(a), max(b), coalesce(b, b) from bits ${rest || 'group by b'}`)).rows).toEqual([
        ['1', '12337', '12337'],
      ]);
    }
    expect((await read('select max(a), max(b) from bits')).rows).toEqual([['1', '12337']]);
  });

  it('reads every byte of a BIT in any expression, and warns only of a value that is in doubt', async () => {
    const all = Array.from({ length: 256 }, (_, n) => String(n));
    const { client } = await session(['create table octets (n int, b bit(8))']);
    await client.query('insert into octets values ?', [all.map((n) => [n, Number(n)])]);
    async function read(sql: string) {
      const warnings: unknown[][] = [];
      const { rows } = await readSource(clientSource({ client, sql }), { warn: (...all) => warnings.push(all) });
      return { values: rows.flat(), warnings };
    }
    for (const expression of ['if(n < 0, null, b)', 'coalesce(b, b)', 'max(b) over (partition by n)']) {
      expect((await read(`select ${expression} from octets order by n`)).values).toEqual(all);
    }
    const union = (a: number, b: number) =>
      read(`select b from octets where n = ${a} union all select b from octets where n = ${b}`);
    expect(await union(49, 200)).toEqual({ values: ['49', '200'], warnings: [] });
    const doubtful = await read('select coalesce(b, b) as c from octets where n in (select 1 union select 2)');
    expect(doubtful.warnings).toEqual([
      ['VALUE_GUESSED', expect.stringContaining('AS UNSIGNED'), { column: 'c', row: 0, count: 2 }],
    ]);
  });

  it('marks the decimals that the server computes', async () => {
    const { read } = await session([
      'create table bills (d decimal(10,2))',
      'create view shares as select d, d / 7 as q from bills',
    ]);
    const derived = (rest: string) => `select * from (select d, d / 7 as q from bills ${rest}) x`;
    const grouped = 'select d, avg(d) from bills group by d';
    for (const sql of [
      'select d, d / 7 from bills',
      grouped,
      'select * from shares',
      derived(''),
      derived('limit 9'),
    ]) {
      expect(
        (await read(sql)).columns.map(({ computed }) => computed),
        sql,
      ).toEqual([undefined, true]);
    }
  });

  it("is not swayed by the connection's options", async () => {
    const config = {
      typeCast: () => 'cast',
      decimalNumbers: true,
      nestTables: true,
      compress: true,
      timezone: '+05:00',
    };
    const { read } = await session([], { ...config, namedPlaceholders: true });
    const { rows } = await read("select 12345678901234567890.10, timestamp '2024-03-10 02:30:00', :n", { n: 7 });
    expect(rows).toEqual([['12345678901234567890.10', '2024-03-10 02:30:00', '7']]);
  });

  it('loses no character to a narrow connection, and leaves its settings alone', async () => {
    await db.knex.raw("create table wide as select '語🚀' as `名`, 1 as `né`");
    const { client, read } = await session(['set net_write_timeout = 7'], { charset: 'latin1' });
    const settings = "select @@character_set_results, @@net_write_timeout, 1 as `é`, 'é' as text";
    const [before] = await client.query(settings);
    expect(await read("select *, 'é' as `è` from wide")).toMatchObject({
      names: ['名', 'né', 'è'],
      rows: [['語🚀', '1', 'é']],
    });
    await expect(read('select nothing')).rejects.toMatchObject({ code: 'QUERY_FAILED', cause: { errno: 1054 } });
    expect((await client.query(settings))[0]).toEqual(before);
  });

  it('joins the surrogates that the server lets into its UTF-8', async () => {
    const { read } = await session();
    const { rows } = await read("select _ucs2 x'0061d83dde800062', _ucs2 x'd83d0063', '한퀴'");
    expect(rows).toEqual([['a🚀b', '\ufffdc', '한퀴']]);
  });

  it("gives a TIMESTAMP the session's offset when a zone is asked for", async () => {
    const { read } = await session([
      "set time_zone = '-03:30', sql_mode = ''",
      'create temporary table t (a timestamp(3) null, b datetime)',
      "insert into t values ('2024-01-01 12:00:00.5', '2024-01-01 12:00'), (0, null)",
    ]);
    expect((await read('select * from t', [], 'UTC')).rows).toEqual([
      ['2024-01-01 12:00:00.500-03:30', '2024-01-01 12:00:00'],
      ['0000-00-00 00:00:00.000', null],
    ]);
  });

  it('refuses a second statement, unless the connection allows them and it gives no rows', async () => {
    const several = { code: 'MULTIPLE_RESULT_SETS' };
    const single = await session();
    await expect(single.read('select 1;\nselect 1')).rejects.toMatchObject(several);
    await expect(single.read("select ';' frm t x")).rejects.toMatchObject({ code: 'QUERY_FAILED' });
    const { read } = await session([], { multipleStatements: true });
    expect((await read('set @n = 4; select @n; do 1')).rows).toEqual([['4']]);
    await expect(read('select 1; select 2')).rejects.toMatchObject(several);
  });

  it("takes a procedure's one result set", async () => {
    const { read } = await session(['create procedure one() select 1 as a']);
    expect((await read('call one()')).rows).toEqual([['1']]);
  });
});
