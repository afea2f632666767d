import { expect, onTestFinished, test } from 'vitest';
import { dumpDatabase } from '../../packages/dump/index.js';
import { openKnex } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { filesOf, textOf } from './support.js';

const temp = tempFiles();

async function inMemory(...statements: string[]) {
  const knex = openKnex('sqlite', ':memory:', { pool: { min: 1, max: 1 } });
  onTestFinished(() => knex.destroy());
  for (const sql of statements) await knex.raw(sql);
  return knex;
}

test("leaves out SQLite's own tables and the insides of a virtual table", async () => {
  const knex = await inMemory(
    'create table counted (id integer primary key autoincrement, untyped)',
    'create virtual table search using fts5(body)',
    `insert into search values ('hello')`,
  );
  const result = await dumpDatabase(knex, temp('dumps'));
  expect(filesOf(result)).toEqual(['counted.csv', 'search.csv']);
  expect(textOf(result.location, 'search.csv')).toBe('body\r\nhello\r\n');
  expect(result.manifest.files[0].columns).toStrictEqual([{ name: 'id', type: 'INTEGER' }, { name: 'untyped' }]);
});

test('keeps a database that lives in memory after a failure', async () => {
  const knex = await inMemory('create table kept as select 1 as id');
  await expect(dumpDatabase(knex, temp('dumps'), { queries: { bad: 'select nothing from' } })).rejects.toThrow('bad: ');
  expect(await knex('kept')).toEqual([{ id: 1 }]);
});

test('dumps an attached file on request, and says that its snapshot is its own', async () => {
  const knex = await inMemory('create table a (id)', `attach '${temp('more.db')}' as more`, 'create table more.b (id)');
  const usual = await dumpDatabase(knex, temp('dumps'));
  expect([filesOf(usual), usual.manifest.snapshot.consistent]).toEqual([['a.csv'], true]);
  const both = await dumpDatabase(knex, temp('dumps'), { schemas: ['main', 'more'] });
  expect([filesOf(both), both.manifest.snapshot.consistent]).toEqual([['a.csv', 'more.b.csv'], false]);
});

test('writes values as they are stored, whatever type their column declares', async () => {
  const types = ['datetime', 'date', 'timestamp', 'time', 'boolean', 'decimal(5,2)', 'money', 'tinyint(1)', ''];
  const values = [
    '1700000000',
    '2460310.5',
    '2024-01-01T10:00:00Z',
    '2024-01-01 00:00:00',
    '1.005',
    'true',
    '9007199254740993',
  ];
  const knex = await inMemory(
    `create table t (${types.map((type, index) => `c${index} ${type}`)})`,
    `insert into t values ${values.map((value) => `(${types.map(() => `'${value}'`)})`)}`,
    'create view v as select * from t',
  );
  const { location, manifest } = await dumpDatabase(knex, temp('dumps'), { views: true, strict: true });
  for (const { file, warnings } of manifest.files) {
    expect(textOf(location, file).split('\r\n').slice(1, -1)).toEqual(
      values.map((value) => types.map(() => value).join()),
    );
    expect(warnings).toEqual([]);
  }
});

test('still reads dates for a date pattern and for the Excel dialect', async () => {
  const knex = await inMemory('create table t (at datetime)', 'insert into t values (1700000000)');
  const dump = async (csv: object) => textOf((await dumpDatabase(knex, temp('dumps'), { csv })).location, 't.csv');
  expect(await dump({ timestampFormat: 'dd.MM.yyyy' })).toBe('at\r\n14.11.2023\r\n');
  expect(await dump({ dialect: 'excel' })).toContain('2023-11-14 22:13:20');
});

test('warns where the file cannot tell a blob from text', async () => {
  const knex = await inMemory(
    'create table t (fine blob, mixed blob, plain text)',
    `insert into t values (x'00ff', x'00ff', x'00ff'), (null, 'cafe', 'cafe'), (x'', 'beef', null)`,
  );
  const { location, manifest } = await dumpDatabase(knex, temp('dumps'));
  expect(textOf(location, 't.csv')).toBe('fine,mixed,plain\r\n00ff,00ff,00ff\r\n,cafe,cafe\r\n"",beef,\r\n');
  expect(manifest.files[0].warnings).toMatchObject([
    { code: 'VALUE_AS_TEXT', column: 'mixed', count: 2 },
    { code: 'VALUE_AS_TEXT', column: 'plain', count: 1 },
  ]);
});

test('warns of each exclude pattern that matches nothing', async () => {
  const knex = await inMemory('create table Sessions (id)', 'create table api_keys (id)', 'create view v as select 1');
  const { manifest } = await dumpDatabase(knex, temp('dumps'), { exclude: ['apikeys', 'Sessions,v', 'tmp_*', 'v'] });
  expect(manifest.warnings).toMatchObject([
    { code: 'OPTION_IGNORED', message: expect.stringMatching(/"apikeys" matches no table.*api_keys/) },
    { message: expect.stringContaining('without commas') },
    { message: expect.stringContaining('tmp_*') },
  ]);
});

test('warns of a view that shows a column which its table omits', async () => {
  const knex = await inMemory(
    "create table users as select 1 as id, 'x' as hash",
    'create view staff as select * from users',
  );
  const warningsOf = async (tables) =>
    (await dumpDatabase(knex, temp('dumps'), { views: true, tables })).manifest.warnings;
  expect(await warningsOf({ users: { omit: ['hash'] } })).toMatchObject([
    { code: 'OPTION_IGNORED', sheet: 'staff', column: 'hash' },
  ]);
  expect(await warningsOf({ users: { omit: ['hash'] }, staff: { omit: ['hash'] } })).toEqual([]);
});
