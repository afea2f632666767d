import { Table, TimestampMillisecond, vectorFromArray } from 'apache-arrow';
import { beforeAll } from 'vitest';
import { readWorkbook } from '../../packages/read/index.js';
import { exportBuffer, VectorBuilder } from '../../packages/rowcast/index.js';
import { withKysely } from '../adapters/orms/clients.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import type { Options } from './option-samples.js';

/** It has a value for each option to act on: a NULL, an infinity, a long number, a date and an instant. */
const TYPES = { id: 'integer', name: 'text', price: 'float', code: 'integer', day: 'date', seen: 'timestamptz' };
const TEXTS = [
  ['1', 'pen', '1.5', '1234567890123456789', '2024-02-03', '2024-02-03 04:05:06+00'],
  ['2', null, 'Infinity', '5', '2024-02-04', '2024-02-04 04:05:06+00'],
];
const NAMES = Object.keys(TYPES);
const VALUES = TEXTS.map(([id, name, price, code, day, seen]) => [
  Number(id),
  name,
  Number(price),
  BigInt(code),
  new Date(day),
  new Date(seen),
]);

const custom = {
  async *batches() {
    const columns = Object.entries(TYPES).map(([name, type]) => ({ name, type }));
    const vectors = columns.map(({ type }, index) => {
      const builder = new VectorBuilder(type);
      for (const row of TEXTS) row[index] === null ? builder.null() : builder.text(row[index]);
      return builder.finish();
    });
    yield { columns, length: TEXTS.length, vectors };
  },
};

export type Source = () => [data: object, options?: Options];

/** The same small table from each kind of source, with the options that the source needs. */
export function sourcesOfEveryKind(): Record<string, Source> {
  const sqlite = testDatabase('sqlite');
  const server = hasDatabase('postgres') ? testDatabase('postgres') : sqlite;
  const orm = withKysely(sqlite);
  let sheet: object;
  beforeAll(async () => {
    for (const { knex, dialect } of new Set([sqlite, server])) {
      await knex.raw('create table item (id integer, name text, price float, code bigint, day date, seen timestamptz)');
      const rows = TEXTS.map((row) =>
        row.map((text) => (text === 'Infinity' && dialect === 'sqlite' ? '9e999' : text)),
      );
      if (dialect === 'postgres') await knex.raw("comment on column item.price is 'Without tax'");
      for (const row of rows) await knex.raw('insert into item values (?, ?, ?, ?, ?, ?)', row);
    }
    [sheet] = (await readWorkbook(await exportBuffer(custom))).sheets;
  });
  const vectorOf = (name: string, at: number) =>
    vectorFromArray(
      VALUES.map((row) => row[at]),
      name === 'seen' ? new TimestampMillisecond('UTC') : undefined,
    );
  const frame = new Table(Object.fromEntries(NAMES.map((name, at) => [name, vectorOf(name, at)])));
  return {
    knex: () => [server.knex('item')],
    sql: () => [{ client: orm.current.client, sql: 'select * from item' }],
    orm: () => [{ client: orm.current.client, query: orm.current.kysely.selectFrom('item').selectAll() }],
    objects: () => [VALUES.map((row) => Object.fromEntries(NAMES.map((name, at) => [name, row[at]])))],
    arrays: () => [VALUES, { select: NAMES }],
    frame: () => [frame],
    custom: () => [custom],
    sheet: () => [sheet],
  };
}
