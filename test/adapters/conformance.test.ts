import { Readable } from 'node:stream';
import { DuckDBInstance } from '@duckdb/node-api';
import * as arrow from 'apache-arrow';
import * as aq from 'arquero';
import { DataFrame } from 'danfojs';
import Decimal from 'decimal.js';
import { sql } from 'drizzle-orm';
import ExcelJS from 'exceljs';
import { Model } from 'objection';
import { DataTypes, Sequelize } from 'sequelize';
import { EntitySchema } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type ExportData, exportSheets } from '../../packages/rowcast/index.js';
import { further, testDatabases } from '../support/databases.js';
import { exporters } from '../support/exported.js';
import { tempFiles } from '../support/files.js';
import { hasPolars, pl } from '../support/polars.js';
import { knexOnSqlite3 } from '../support/sqlite3.js';
import { openSequelize, withDrizzle, withKysely, withTypeorm } from './orms/clients.js';

const { xlsx } = exporters();
const file = tempFiles();

/** The one table, as text that every source can be loaded from. */
const TEXT = {
  id: ['1', '2', '3'],
  big: ['9007199254740993', '-5', null],
  price: ['1234567.89', '-0.05', null],
  ratio: ['0.1', '1e-7', null],
  name: ['007', '=1+1 <é> 😀', null],
  paid: ['true', 'false', null],
  seen: ['2024-03-31 02:30:00.250', '1969-12-31 23:59:59.000', null],
};
const NAMES = Object.keys(TEXT);
const EXPECTED = [
  NAMES,
  [1, '9007199254740993', 1234567.89, 0.1, '007', true, new Date('2024-03-31T02:30:00.250Z')],
  [2, '-5', -0.05, 1e-7, '=1+1 <é> 😀', false, new Date('1969-12-31T23:59:59Z')],
  [3, null, null, null, null, null, null],
];

const parsed = <T>(texts: (string | null)[], parse: (text: string) => T) =>
  texts.map((text) => (text === null ? null : parse(text)));
const COLUMNS = {
  id: parsed(TEXT.id, Number),
  big: parsed(TEXT.big, BigInt),
  price: parsed(TEXT.price, (text) => new Decimal(text)),
  ratio: parsed(TEXT.ratio, Number),
  name: TEXT.name,
  paid: parsed(TEXT.paid, (text) => text === 'true'),
  seen: parsed(TEXT.seen, (text) => new Date(`${text}Z`)),
};
const rowsOf = (columns: Record<string, unknown[]>) =>
  TEXT.id.map((_, row) => Object.fromEntries(NAMES.map((name) => [name, columns[name][row]])));

function arrowTable() {
  const cents = parsed(TEXT.price, (text) => Number(text.replace('.', '')));
  const words = cents.map((value) => value && Uint32Array.of(value, value >> 31, value >> 31, value >> 31));
  return new arrow.Table({
    id: arrow.vectorFromArray(COLUMNS.id, new arrow.Int32()),
    big: arrow.vectorFromArray(COLUMNS.big, new arrow.Int64()),
    price: arrow.vectorFromArray(words, new arrow.Decimal(2, 12, 128)),
    ratio: arrow.vectorFromArray(COLUMNS.ratio, new arrow.Float32()),
    name: arrow.vectorFromArray(COLUMNS.name, new arrow.Utf8()),
    paid: arrow.vectorFromArray(COLUMNS.paid, new arrow.Bool()),
    seen: arrow.vectorFromArray(COLUMNS.seen, new arrow.TimestampMicrosecond()),
  });
}

type Source = [name: string, make: () => ExportData];

function conform(sources: Source[]) {
  it.each(sources)('%s gives the same cells', async (_, make) => {
    const { rows, sheet, report } = await xlsx(make());
    expect(rows).toEqual(EXPECTED);
    expect(['A2', 'G2'].map((cell) => sheet.getCell(cell).numFmt)).toEqual(['0', 'yyyy-mm-dd hh:mm:ss.000']);
    expect(report.warnings).toMatchObject([{ code: 'LONG_NUMBERS_AS_TEXT', column: 'big' }]);
  });

  it('all give them in one workbook', async () => {
    const path = file('all.xlsx');
    await exportSheets(
      sources.map(([sheet, make]) => ({ sheet, data: make() })),
      path,
    );
    const { worksheets } = await new ExcelJS.Workbook().xlsx.readFile(path);
    expect(worksheets.map((sheet) => sheet.getRow(2).values.slice(1))).toEqual(sources.map(() => EXPECTED[1]));
  });
}

describe.skipIf(further)('in memory', () => {
  conform([
    ['rows', () => rowsOf(COLUMNS)],
    ['a stream of rows', () => Readable.from(rowsOf(COLUMNS))],
    ['an object of columns', () => COLUMNS],
    ['danfo', () => new DataFrame(COLUMNS, { dtypes: NAMES.map(() => 'string') })],
    ['Arquero', () => aq.table(COLUMNS)],
    ['Arquero on Arrow', () => aq.fromArrow(arrow.tableToIPC(arrowTable()))],
    ['an Arrow table', arrowTable],
    ['an Arrow batch', () => arrowTable().batches[0]],
    ['an Arrow reader', () => arrow.RecordBatchReader.from(arrow.tableToIPC(arrowTable()))],
  ]);

  it('array rows give the same cells', async () => {
    expect((await xlsx(rowsOf(COLUMNS).map(Object.values), { select: NAMES })).rows).toEqual(EXPECTED);
  });
});

describe.runIf(!further && hasPolars())('polars', () => {
  const frame = () => pl.readIPC(Buffer.from(arrow.tableToIPC(arrowTable(), 'file')));
  conform([
    ['a frame', frame],
    ['a lazy frame', () => frame().lazy()],
  ]);
});

describe.each(testDatabases())('on $dialect', (db) => {
  beforeAll(async () => {
    const timestamp = db.dialect === 'mysql' ? 'datetime(3)' : 'timestamp(3)';
    await db.knex.raw(`create table things (id integer primary key, big bigint, price decimal(12,2),
      ratio double precision, name text, paid boolean, seen ${timestamp})`);
    await db.knex('things').insert(rowsOf({ ...TEXT, paid: COLUMNS.paid }));
  });
  class Thing extends Model {
    static tableName = 'things';
  }
  const columns = Object.fromEntries(NAMES.map((name) => [name, { type: String, primary: name === 'id' }]));
  const typeorm = withTypeorm(db, [new EntitySchema({ name: 'things', columns })]);
  const kysely = withKysely(db);
  const drizzle = withDrizzle(db);
  const fields = Object.fromEntries(NAMES.map((name) => [name, sql.raw(name)]));
  const sources: Source[] = [
    ['knex', () => db.knex('things').orderBy('id')],
    ['a client', () => ({ client: kysely.current.client, sql: 'select * from things order by id' })],
    [
      'Kysely',
      () => ({
        client: kysely.current.client,
        query: kysely.current.kysely.selectFrom('things').selectAll().orderBy('id'),
      }),
    ],
    ['Drizzle', () => drizzle.current.select(fields).from(sql`things`).orderBy(fields.id)],
    ['Objection', () => Thing.query(db.knex).orderBy('id')],
    ['TypeORM', () => typeorm.current.createQueryBuilder('things', 't').orderBy('t.id')],
  ];
  if (db.dialect !== 'sqlite') {
    const attributes = Object.fromEntries(NAMES.slice(1).map((name) => [name, DataTypes.STRING]));
    const model = openSequelize(db).define('thing', attributes);
    sources.push(['Sequelize', () => ({ model, options: { order: ['id'] } })]);
  }
  if (db.dialect === 'sqlite') {
    const knex = knexOnSqlite3(db.url);
    const sequelize = new Sequelize({ dialect: 'sqlite', storage: db.url, logging: false });
    const attributes = Object.fromEntries(NAMES.slice(1).map((name) => [name, DataTypes.STRING]));
    const model = sequelize.define('thing', attributes, { timestamps: false });
    afterAll(() => Promise.all([knex.destroy(), sequelize.close()]));
    sources.push(['knex on sqlite3', () => knex('things').orderBy('id')], ['Sequelize', () => ({ model })]);
  }
  conform(sources);
});

describe.skipIf(further)('on DuckDB', async () => {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const client = await instance.connect();
  await client.run(`create table things (id integer, big hugeint, price decimal(12,2), ratio float, name text,
    paid boolean, seen timestamp)`);
  for (const row of rowsOf(TEXT))
    await client.run('insert into things values (?, ?, ?, ?, ?, ?, ?)', Object.values(row));
  const result = await client.run('from things');
  afterAll(() => instance.closeSync());
  conform([
    ['a connection', () => ({ client, sql: 'from things' })],
    ['an instance', () => ({ client: instance, sql: 'from things' })],
    ['a result', () => result],
  ]);

  it('a stream gives the same cells', async () => {
    expect((await xlsx(await client.stream('from things'))).rows).toEqual(EXPECTED);
  });
});
