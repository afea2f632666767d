import { Kysely, PostgresDialect, sql } from 'kysely';
import type pg from 'pg';
import { Sequelize } from 'sequelize';
import { describe, expect, it } from 'vitest';
import { rowsSource } from '../../../adapters/rows/index.js';
import { BATCH_ROWS } from '../../../packages/table/index.js';
import { hasDatabase, testDatabase } from '../../support/databases.js';
import { exporters } from '../../support/exported.js';
import { readSource } from '../../support/read-source.js';

const { cells, csv, xlsx } = exporters();
const SQL = "select 1 as id, 'a' as name union all select 2, 'b'";
const NONE = `select * from (${SQL}) t where id = 0`;
const HEADER = ['id', 'name'];
const TABLE = [HEADER, ['1', 'a'], ['2', 'b']];
const [first, second] = [
  { id: 1, name: 'a' },
  { id: 2, name: 'b' },
];
const refused = { code: 'INVALID_SOURCE' };

async function* later(items: object[]) {
  yield* items;
}

async function bySequelize(url: string) {
  const sequelize = new Sequelize(url, { logging: false });
  return sequelize.query(SQL).finally(() => sequelize.close());
}

describe.each([
  ['an array', (items: object[]) => items],
  ['an async generator', later],
])('batches from %s', (_, from) => {
  it('give their rows, and the guess is reported', async () => {
    expect(await csv(from([[], [first], [], [second]]))).toEqual(TABLE);
    expect(await csv(from([[first, second]]), { select: ['name'] })).toEqual([['name'], ['a'], ['b']]);
    expect(
      await csv(
        from([
          [
            [1, 'a'],
            [2, 'b'],
          ],
        ]),
        { select: HEADER },
      ),
    ).toEqual(TABLE);
    const { report } = await xlsx(from([[first], [second]]), { strict: true });
    expect(report.warnings).toMatchObject([{ code: 'VALUE_GUESSED', count: 1 }]);
  });

  it('may hold maps, or the instances of a model', async () => {
    const Person = new Sequelize({ dialect: 'postgres' }).define('person', { name: 'text' });
    const batch = [Person.build(first), new Map(Object.entries(second))];
    expect(await csv(from([batch]))).toEqual(TABLE);
    expect((await csv(from([{ person: batch[0] }])))[1]).toEqual([JSON.stringify(first)]);
  });

  it('are cut to the usual size', async () => {
    const batch = Array.from({ length: BATCH_ROWS * 2 + 1 }, (_, id) => ({ id }));
    const { rows, lengths } = await readSource(rowsSource(from([batch, [...batch]])));
    expect(rows.flat()).toEqual([...batch, ...batch].map(({ id }) => String(id)));
    expect(Math.max(...lengths)).toBe(BATCH_ROWS);
  });

  it('cannot be mixed with rows', async () => {
    await expect(csv(from([[first], second]))).rejects.toMatchObject(refused);
  });

  it('are not seen in rows that have a plain value, a converter or names for their JSON', async () => {
    class Money {}
    expect((await csv(from([[], [1, first]]))).slice(1)).toEqual([
      [null, null],
      ['1', JSON.stringify(first)],
    ]);
    expect((await csv(from([[new URL('https://example.com/')]])))[1]).toEqual(['https://example.com/']);
    expect(await csv(from([[first]]), { select: ['doc'] })).toEqual([['doc'], [JSON.stringify(first)]]);
    const converters = [{ type: Money, convert: () => ({ value: 5 }) }];
    expect((await csv(from([[new Money()]]), { converters }))[1]).toEqual(['5']);
  });
});

describe.runIf(hasDatabase('mysql'))("mysql2's [rows, fields]", () => {
  const db = testDatabase('mysql');
  const pool = db.client();

  it('gives its rows, under its names', async () => {
    expect(await csv(await pool.query(SQL))).toEqual(TABLE);
    expect(await csv(await pool.execute(SQL))).toEqual(TABLE);
    expect(await csv(await pool.query(NONE))).toEqual([HEADER]);
    const arrays = await pool.query({ sql: SQL, rowsAsArray: true });
    expect(await csv(arrays)).toEqual(TABLE);
    expect(await csv(arrays, { select: ['name'] })).toEqual([['name'], ['a'], ['b']]);
    expect(await csv(await bySequelize(db.url))).toEqual(TABLE);
  });

  it('is refused when it has several results, or none', async () => {
    await expect(csv(await pool.query(`create procedure two() ${SQL}`))).rejects.toMatchObject(refused);
    await expect(csv(await pool.query('call two()'))).rejects.toMatchObject(refused);
  });
});

describe.runIf(hasDatabase('postgres'))("pg's result", () => {
  const db = testDatabase('postgres');
  const pool = db.client() as pg.Pool;

  it('gives its rows, under its names', async () => {
    expect(await csv(await pool.query(SQL))).toEqual(TABLE);
    expect(await csv(await pool.query({ text: SQL, rowMode: 'array' }))).toEqual(TABLE);
    expect(await csv(await pool.query(NONE))).toEqual([HEADER]);
    expect(await csv(await bySequelize(db.url))).toEqual(TABLE);
    expect(await csv(await sql.raw(SQL).execute(new Kysely({ dialect: new PostgresDialect({ pool }) })))).toEqual(
      TABLE,
    );
  });

  it('keeps a JSON cell, and an interval as a duration', async () => {
    expect((await csv(await pool.query({ text: `select '{"a":1}'::json`, rowMode: 'array' })))[1]).toEqual(['{"a":1}']);
    expect((await csv(await pool.query("select interval '1 day 02:00:00.5'")))[1]).toEqual(['26:00:00.5']);
  });

  it('is refused in a list, and in a cell', async () => {
    await expect(csv([{ a: await pool.query(SQL) }])).rejects.toThrow(/a driver's result/);
    await expect(csv(await pool.query(`${SQL}; ${SQL}`))).rejects.toMatchObject(refused);
  });
});

it.each([
  ['libSQL', { columns: ['id', 'name'], columnTypes: ['INTEGER', 'TEXT'], rows: [{ id: 1, name: 'a' }] }],
  ['a list of fields', { fields: [{ name: 'id' }, { name: 'name' }], rows: [{ id: 1, name: 'a' }] }],
  ['sql.js', { columns: ['id', 'name'], values: [[1, 'a']] }],
  ['oracledb', { metaData: [{ name: 'id' }, { name: 'name' }], rows: [[1, 'a']] }],
])('takes the rows of a result in the shape of %s, and not its parts', async (_, result) => {
  expect(await cells(result)).toEqual([
    ['id', 'name'],
    [1, 'a'],
  ]);
});
