import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, expect, it } from 'vitest';
import { toSource } from '../../../../adapters/index.js';
import { exporters } from '../../../support/exported.js';
import { readSource } from '../../../support/read-source.js';

const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
const client = await instance.connect();
await client.run("set TimeZone = 'Europe/Berlin'");
afterAll(() => {
  client.closeSync();
  instance.closeSync();
});
const { csv, xlsx } = exporters();
const read = (sql: string, params?) => readSource(toSource({ client, sql, params }));

it.each([
  ["'-170141183460469231731687303715884105727'::hugeint", 'integer', '-170141183460469231731687303715884105727'],
  ['18446744073709551615::ubigint', 'integer', '18446744073709551615'],
  ["'-0.0500000000000000000001'::decimal(38,22)", 'decimal', '-0.0500000000000000000001'],
  ['0.1::float', 'float', '0.1'],
  ["'-infinity'::date", 'date', '-infinity'],
  ["'1969-12-31 23:59:59'::timestamp_s", 'timestamp', '1969-12-31 23:59:59'],
  ["'1969-12-31 23:59:59.123'::timestamp_ms", 'timestamp', '1969-12-31 23:59:59.123'],
  ["'1969-12-31 23:59:59.123456'::timestamp", 'timestamp', '1969-12-31 23:59:59.123456'],
  ["'1969-12-31 23:59:59.123456789'::timestamp_ns", 'timestamp', '1969-12-31 23:59:59.123456789'],
  ["'infinity'::timestamp_ns", 'timestamp', 'infinity'],
  ["'2024-07-01 10:00:00Z'::timestamptz", 'timestamptz', '2024-07-01 12:00:00+02'],
  ["'13:30:00.25'::time", 'time', '13:30:00.25'],
  ["interval '-1 day' + interval '1 microsecond'", 'duration', '-23:59:59.999999'],
  ["interval '14 months'", 'duration', '1 year 2 months'],
  ["'\\x00\\xff'::blob", 'binary', '00ff'],
  ['[9007199254740993, null]', 'text', '[9007199254740993,null]'],
  [`{'b': 1.50, '1': ['"'], 'j': '{"x":1}'::json}`, 'text', '{"b":1.50,"1":["\\""],"j":{"x":1}}'],
  ["map {1: date '2024-03-10'}", 'text', '{"1":"2024-03-10"}'],
  ["(1, 'nan'::double)", 'text', '[1,"NaN"]'],
  ['union_value(n := 2)::union(s text, n int)', 'integer', '2'],
  ["{'a': [1, 2]}::variant", 'text', '{"a":[1,2]}'],
])('reads %s', async (expression, type, text) => {
  const { types, rows } = await read(`select ${expression}`);
  expect([types[0][0], rows[0][0]]).toEqual([type, text]);
});

it('exports the extremes of every type, and writes nested values as JSON', async () => {
  const sql = 'select * from test_all_types()';
  expect((await xlsx({ client, sql })).rows).toHaveLength(4);
  const { columns, rows } = await read(sql);
  const nested = columns.flatMap(({ nativeType = '' }, at) => (/\]$|^(STRUCT|MAP|TUPLE)/.test(nativeType) ? at : []));
  expect(nested.length).toBeGreaterThan(15);
  for (const at of nested) expect(JSON.parse(rows[1][at] as string)).toBeTypeOf('object');
  expect(new Set(rows[2])).toEqual(new Set([null]));
});

it('keeps repeated names, the columns of an empty result, and the rows of a PIVOT', async () => {
  expect(await csv({ client, sql: 'select 1 as a, 2 as b where false' })).toEqual([['a', 'b']]);
  expect((await read('select 1 as a, 2 as a; -- end')).names).toEqual(['a', 'a']);
  expect((await read("pivot (select 'x' as k) on k using count(*)")).names).toEqual(['x']);
});

it('binds positional and named parameters and dates, and refuses a missing one', async () => {
  const sql = "select $n where timestamp '2024-03-10 02:30' = $at";
  expect((await read(sql, { n: 5n, at: new Date('2024-03-10T02:30Z') })).rows).toEqual([['5']]);
  expect((await read('select ?, ?', ['a', null])).rows).toEqual([['a', null]]);
  await expect(read('select ?, ?', [1])).rejects.toMatchObject({ code: 'QUERY_FAILED' });
  await expect(read('select ?', [[1]])).rejects.toThrow(/listValue/);
});

it("does not run a change that gives no rows, and sees the caller's transaction", async () => {
  await client.run('begin; create table t as select 1 as n');
  await expect(read('delete from t')).rejects.toMatchObject({ code: 'NO_RESULT_SET' });
  await expect(csv({ client, sql: 'from range(1000000)' }, { maxRows: 5 })).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
  });
  expect((await read('delete from t returning n')).rows).toEqual([['1']]);
  await client.run('rollback');
});

it('lets exports take turns on one connection', async () => {
  const results = await Promise.all([1, 2, 3].map(() => read('from range(9000)')));
  expect(results.map(({ rows }) => rows.length)).toEqual([9000, 9000, 9000]);
});

it.each(['run', 'runAndRead', 'streamAndRead'])('gives all rows of %s, each time', async (method) => {
  const result = await client[method]('from range(5000)');
  await (result.fetchChunk?.() ?? result.readUntil(1));
  const wanted = Array.from({ length: 5000 }, (_, n) => [String(n)]);
  for (const _ of [1, 2]) expect((await readSource(toSource(result))).rows).toEqual(wanted);
});

it('frees the connection of a stream that fails, and refuses to export it again', async () => {
  const stream = await client.stream('from range(1000000)');
  await expect(csv(stream, { maxRows: 5 })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  await expect(csv(stream)).rejects.toMatchObject({ code: 'INVALID_SOURCE' });
  expect((await read('select 1')).rows).toEqual([['1']]);
});

it('asks for a timeZone only where instants meet a zone that Node does not know', async () => {
  const odd = await instance.connect();
  await odd.run("set TimeZone = 'Factory'");
  const instants = { client: odd, sql: "select timestamptz '2024-01-01 00:00:00Z' as t" };
  expect(await csv({ client: odd, sql: 'select 1 as n' })).toEqual([['n'], ['1']]);
  await expect(csv(instants)).rejects.toThrow(/Give the export a timeZone/);
  expect((await csv(instants, { timeZone: 'Asia/Tokyo' }))[1][0]).toMatch(/^2024-01-01.09:00/);
  odd.closeSync();
});

it('says that a connection is closed', async () => {
  const closed = await instance.connect();
  closed.closeSync();
  await expect(csv({ client: closed, sql: 'select 1' })).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
});
