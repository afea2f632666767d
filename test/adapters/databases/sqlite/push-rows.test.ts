import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isQuick } from '../../../../adapters/databases/sqlite/quick-query.js';
import { startStatement } from '../../../../adapters/databases/sqlite/start-statement.js';

const QUERIES = [
  'select * from t',
  'select i, i, r, x as i from t order by x desc, rowid; -- sorted',
  'select * from t order by r, rowid limit 3 offset 1',
  'select distinct x from t order by 1 desc',
  'select s, count(*), sum(r) from t group by s order by 2 desc, 1',
  'select a.*, b.r, b.x from t a left join t b on a.i = b.x order by b.rowid desc, a.rowid',
  'select x, row_number() over (order by x, rowid) from t',
  'with u as materialized (select x, r from t order by rowid desc) select * from u',
  'select r from t union all select x from t',
  'select * from mixed',
  'select * from mixed order by 1, typeof(r)',
  `select ${Array(1100).fill('x')} from t`,
  'pragma table_info(t)',
];

function rowsOf(database, sql: string, params?) {
  const { read } = startStatement(database, { sql, params });
  const rows: unknown[] = [];
  while (!read((row) => rows.push(row) % 2 === 0));
  return rows;
}

it('gives the rows that the driver returns, in their order and with their types', () => {
  const value = fc.oneof(
    fc.constant(null),
    fc.bigInt(-3n, 3n),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.double({ noNaN: true }),
    fc.constantFrom('', '1', '1.50', 'a\0b', '😀'),
    fc.uint8Array({ maxLength: 2 }).map((bytes) => Buffer.from(bytes)),
  );
  const holds = fc.property(fc.array(fc.tuple(value, value, value, value), { maxLength: 7 }), (rows) => {
    const database = new Database(':memory:');
    database.exec(
      'create table t (i integer, r real, s text, x); create view mixed as select r from t union all select i from t',
    );
    for (const row of rows) database.prepare('insert into t values (?, ?, ?, ?)').run(row);
    for (const sql of QUERIES.filter((sql) => rows.length < 3 || sql.length < 1000))
      expect(rowsOf(database, sql), sql).toEqual(database.prepare(sql).raw().safeIntegers().all());
    database.close();
  });
  fc.assert(holds, { seed: 1, numRuns: 60 });
});

it('keeps statements apart that are open at once, and runs each expression once', () => {
  const ran: string[] = [];
  const database = new Database(':memory:', { verbose: (sql) => ran.push(String(sql)) });
  let calls = 0;
  database.function('next', () => ++calls);
  const [a, b] = ['[1,2]', '[3,4]'].map((list) =>
    startStatement(database, { sql: 'select value, next() from json_each(@list)', params: { list } }),
  );
  const rows: unknown[] = [];
  for (const { read } of [a, b, b, a]) read((row) => rows.push(row.join()) > 0);
  expect(rows).toEqual(['1,1', '3,2', '4,3', '2,4']);
  expect(ran).toEqual([expect.stringContaining('rowcast_row_'), expect.stringContaining('rowcast_row_')]);
});

it('tells the statements that are never long without a row', () => {
  const database = new Database(':memory:').exec(
    'create table t (id integer primary key, n, b); create index n on t (n)',
  );
  const always = ['select * from t', 'select * from t where id <= ? limit 100', 'select * from t order by n desc'];
  const ifSmall = [
    'select * from t order by b',
    'select count(*) from t',
    'select sum(b) from t',
    'select * from t where b = ?',
    'select distinct b from t',
    'select * from t limit 1 offset 5',
  ];
  const never = [
    'select * from t a, t b where a.b < b.b',
    'select (select count(*) from t b where b.b < a.b) from t a',
    'with recursive n(i) as (select 1 union all select i + 1 from n) select max(i) from n',
    'pragma integrity_check',
  ];
  const quick = () =>
    [...always, ...ifSmall, ...never].filter((sql) => isQuick(database, { sql, params: sql.includes('?') ? [1] : [] }));
  expect(quick()).toEqual([...always, ...ifSmall]);
  database.exec('insert into t (b) values (zeroblob(9000000))');
  expect(quick()).toEqual(always);
});
