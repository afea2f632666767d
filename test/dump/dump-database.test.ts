import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import ExcelJS from 'exceljs';
import { beforeAll, describe, expect, test } from 'vitest';
import { quoteIdentifier } from '../../adapters/databases/shared/index.js';
import { isPassing } from '../../packages/dump/failures.js';
import { dumpDatabase, verifyDump } from '../../packages/dump/index.js';
import { testDatabases } from '../support/databases.js';
import { keepSample, tempFiles } from '../support/files.js';
import { hasPython, python } from '../support/outside-tools.js';
import { entriesOf, execute, filesOf, manifestOf, rowsOf, textOf } from './support.js';

const temp = tempFiles();
const LINKS = `import json, sys, openpyxl
sheet = openpyxl.load_workbook(sys.argv[1])['Contents']
print(json.dumps([[cell.value, cell.hyperlink.location] for cell in sheet['A'] if cell.hyperlink]))`;
const USERS = 'id,user_name,secret\r\n1,=Ada,x\r\n2,"Bo, Jr.",\r\n3,"",z\r\n';

describe.each(testDatabases())('$dialect', (db) => {
  const quote = (name: string) => quoteIdentifier(db.dialect, name);
  const include = ['users', 'orders', 'empty'];

  beforeAll(() =>
    execute(
      db,
      'create table users (id integer primary key, user_name varchar(20), secret text)',
      `insert into users values (1, '=Ada', 'x'), (2, 'Bo, Jr.', null), (3, '', 'z')`,
      'create table orders (id integer, total decimal(12,2), twice integer generated always as (id * 2) stored)',
      'insert into orders (id, total) values (1, 10.25), (2, 99.75)',
      `create table ${quote('empty')} (id integer)`,
      'create view large_orders as select id from orders where total > 50',
    ),
  );

  test('writes a time-stamped folder with a plain CSV file for each table, and nothing else', async () => {
    const out = temp('dumps');
    const { location, manifest } = await dumpDatabase(db.knex, out);
    expect(entriesOf(out)).toEqual([basename(location)]);
    expect(basename(location)).toMatch(/^\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d\.\d{3}Z$/);
    expect(entriesOf(location)).toEqual(['empty.csv', 'manifest.json', 'orders.csv', 'users.csv']);
    expect(textOf(location, 'users.csv')).toBe(USERS);
    expect(textOf(location, 'empty.csv')).toBe('id\r\n');
    expect(manifestOf(location)).toStrictEqual(manifest);
    expect(manifest).toMatchObject({
      version: 1,
      database: { dialect: db.dialect },
      snapshot: { consistent: true, notes: [] },
      csv: { dialect: 'plain' },
      warnings: [],
    });
    expect(manifest.startedAt <= manifest.snapshot.takenAt && manifest.snapshot.takenAt <= manifest.finishedAt).toBe(
      true,
    );
    expect(manifest.files[2]).toStrictEqual({
      file: 'users.csv',
      kind: 'table',
      schema: { postgres: 'public', mysql: db.name, sqlite: 'main' }[db.dialect],
      table: 'users',
      columns: [
        { name: 'id', type: expect.stringMatching(/^int/i) },
        { name: 'user_name', type: db.dialect === 'postgres' ? 'character varying(20)' : 'varchar(20)' },
        { name: 'secret', type: expect.stringMatching(/^text$/i) },
      ],
      rows: 3,
      bytes: USERS.length,
      sha256: createHash('sha256').update(USERS).digest('hex'),
      warnings: [],
    });
  });

  test('works from a URL', async () => {
    const { location } = await dumpDatabase(db.url, temp('dumps'), { concurrency: 3 });
    expect(textOf(location, 'users.csv')).toBe(USERS);
  });

  test.each([
    [{ include: 'u*' }, ['users.csv']],
    [{ include: '*.{users,orders}', exclude: ['ord*'] }, ['users.csv']],
    [{ views: true, exclude: 'e*' }, ['large_orders.csv', 'orders.csv', 'users.csv']],
    [{ include: '*orders' }, ['orders.csv']],
    [{ include: 'large_orders' }, ['large_orders.csv']],
    [{ include: [], queries: { one: 'select 1 as n' } }, ['one.csv']],
  ])('chooses tables by %j', async (options, files) => {
    expect(filesOf(await dumpDatabase(db.knex, temp('dumps'), options))).toEqual(files);
  });

  test('filters rows and leaves out columns, and says so without the condition', async () => {
    const tables = { users: { where: `id = 1 or secret = 'what?' -- a comment`, omit: ['secret'] } };
    const { location, manifest } = await dumpDatabase(db.knex, temp('dumps'), { include: 'users', tables });
    expect(textOf(location, 'users.csv')).toBe('id,user_name\r\n1,=Ada\r\n');
    expect(manifest.files[0]).toMatchObject({ omitted: ['secret'], filtered: true, rows: 1 });
    expect(JSON.stringify(manifest)).not.toContain('what?');
  });

  test('leaves generated columns out of CSV files unless asked', async () => {
    const usual = await dumpDatabase(db.knex, temp('dumps'), { include: 'orders' });
    expect(textOf(usual.location, 'orders.csv')).toBe('id,total\r\n1,10.25\r\n2,99.75\r\n');
    expect(usual.manifest.files[0].omitted).toEqual(['twice']);
    const full = await dumpDatabase(db.knex, temp('dumps'), { include: 'orders', generatedColumns: true });
    expect(rowsOf(full.location, 'orders.csv').map((row) => row.twice)).toEqual(['2', '4']);
  });

  test('takes named queries as text, with parameters or from knex', async () => {
    const queries = {
      users: 'select count(*) as n from users',
      bound: { sql: `select id from orders where total > ${db.dialect === 'postgres' ? '$1' : '?'}`, params: [50] },
      built: db.knex('orders').select('total').where('id', 1),
    };
    const result = await dumpDatabase(db.knex, temp('dumps'), { include: 'users', queries });
    expect(filesOf(result).map((file) => [file, textOf(result.location, file)])).toEqual([
      ['users.csv', USERS],
      ['users~2.csv', 'n\r\n3\r\n'],
      ['bound.csv', 'id\r\n2\r\n'],
      ['built.csv', 'total\r\n10.25\r\n'],
    ]);
    expect(result.manifest.files[3]).toMatchObject({
      kind: 'query',
      columns: [{ name: 'total', type: expect.stringMatching(/^(numeric|decimal)\(12,2\)$/i) }],
    });
  });

  test('cannot write to the database, and leaves its connection able to', async () => {
    const knex = db.open({ pool: { min: 1, max: 1 } });
    const queries = { wipe: 'delete from users returning id' };
    await expect(dumpDatabase(knex, temp('dumps'), { queries })).rejects.toThrow(/^wipe: .*read.?only/i);
    expect(await knex('users').update({ id: knex.ref('id') })).toBe(3);
  });

  test("holds the database's own data, whatever hooks knex has", async () => {
    const knex = db.open({
      wrapIdentifier: (name, wrap) => wrap(`x_${name}`),
      postProcessResponse: () => [{ changed: true }],
    });
    expect(textOf((await dumpDatabase(knex, temp('dumps'))).location, 'users.csv')).toBe(USERS);
  });

  test('compresses, and hashes what is stored', async () => {
    const { location, manifest } = await dumpDatabase(db.knex, temp('dumps'), { include: 'users', gzip: true });
    const stored = readFileSync(join(location, 'users.csv.gz'));
    expect(gunzipSync(stored).toString()).toBe(USERS);
    expect(manifest.files[0].sha256).toBe(createHash('sha256').update(stored).digest('hex'));
  });

  test("lists a file's warnings", async () => {
    const { manifest } = await dumpDatabase(db.knex, temp('dumps'), { include: 'users', csv: { dialect: 'excel' } });
    expect(manifest.files[0].warnings).toMatchObject([{ code: 'FORMULA_GUARDED', column: 'user_name', count: 1 }]);
  });

  test('writes a workbook for each table', async () => {
    const result = await dumpDatabase(db.knex, temp('dumps'), { include, format: 'xlsx' });
    expect(filesOf(result)).toEqual(['empty.xlsx', 'orders.xlsx', 'users.xlsx']);
    const book = await new ExcelJS.Workbook().xlsx.readFile(join(result.location, 'orders.xlsx'));
    expect(book.getWorksheet('orders')?.getRow(3).values).toEqual([undefined, 2, 99.75, 4]);
  });

  test('writes one workbook whose contents sheet links to each table', async () => {
    const queries = { Contents: 'select 1 as n', "Bo's: a name that is far too long for a sheet": 'select 2 as n' };
    const { location, manifest } = await dumpDatabase(db.knex, temp('dumps'), { include, queries, format: 'workbook' });
    expect(entriesOf(location)).toEqual(['dump.xlsx', 'manifest.json']);
    const sheets = ['empty', 'orders', 'users', 'Contents (2)', "Bo's_ a name that is far too lo"];
    expect(manifest.files.flatMap((file) => file.sheets)).toEqual(sheets);
    expect(manifest.files.map((file) => file.rows)).toEqual([0, 2, 3, 1, 1]);
    const book = await new ExcelJS.Workbook().xlsx.readFile(keepSample(join(location, 'dump.xlsx')));
    expect(book.worksheets.map((sheet) => sheet.name)).toEqual(['Contents', ...sheets]);
    if (hasPython()) {
      expect(await python(LINKS, join(location, 'dump.xlsx'))).toEqual([
        ['empty', 'empty!A1'],
        ['orders', 'orders!A1'],
        ['users', 'users!A1'],
        ['Contents', "'Contents (2)'!A1"],
        [Object.keys(queries)[1], "'Bo''s_ a name that is far too lo'!A1"],
      ]);
    }
    expect(book.getWorksheet('users')?.getCell('B2').value).toBe('=Ada');
    expect((await verifyDump(location)).ok).toBe(true);
  });

  test.each(['xlsx', 'workbook'] as const)('counts no long text among the rows, in the format %s', async (format) => {
    const queries = { first: 'select 1 as n', long: `select '${'x'.repeat(40_000)}' as body` };
    const { manifest } = await dumpDatabase(db.knex, temp('dumps'), { include: [], queries, format });
    expect(manifest.files).toMatchObject([
      { rows: 1, warnings: [] },
      { rows: 1, sheets: ['long'], warnings: [{ code: 'TEXT_OVERFLOWED' }] },
    ]);
  });

  test('names the table that fails a workbook', async () => {
    const options = { format: 'workbook', tables: { orders: { where: 'nothing' } } } as const;
    await expect(dumpDatabase(db.knex, temp('dumps'), options)).rejects.toThrow(/^orders: /);
  });

  test.each([
    [{ include: ['users', 'ordrs'] }, 'UNKNOWN_TABLE', 'Did you mean "orders"?'],
    [{ tables: { user: { omit: 'secret' } } }, 'UNKNOWN_TABLE', 'Did you mean "users"?'],
    [{ tables: { users: { omit: 'secrets' } } }, 'UNKNOWN_COLUMN', 'Did you mean "secret"?'],
    [{ tables: { users: { where: 'nothing = 1' } } }, 'QUERY_FAILED', /^users: /],
    [{ schemas: 'nowhere' }, 'INVALID_OPTION', 'There is no schema "nowhere"'],
    [{ exclude: '*' }, 'UNKNOWN_TABLE', 'There is nothing to dump'],
  ])('refuses %j and leaves nothing', async (options, code, message) => {
    const out = temp('dumps');
    const dumping = dumpDatabase(db.knex, out, options);
    await expect(dumping).rejects.toMatchObject({ code });
    await expect(dumping).rejects.toThrow(message);
    expect(await dumping.catch(isPassing)).toBe(false);
    expect(entriesOf(out)).toEqual([]);
    expect(db.knex.client.pool.numUsed()).toBe(0);
  });

  test("refuses a transaction, which is the caller's to end", async () => {
    await db.knex.transaction(async (trx) => {
      await expect(dumpDatabase(trx, temp('dumps'))).rejects.toMatchObject({ code: 'INVALID_SOURCE' });
    });
  });

  test('names the destination that it cannot write to', async () => {
    const file = temp('a-file');
    writeFileSync(file, '');
    await expect(dumpDatabase(db.knex, join(file, 'dumps'))).rejects.toMatchObject({
      code: 'DESTINATION_FAILED',
      message: expect.stringContaining(file),
    });
  });

  test('gives any table a safe file of its own', async () => {
    const names = ['../up', 'a/b', 'a_b', 'a"b`c', 'what*', 'CON', 'manifest.json', 'größe 表', '__proto__'];
    for (const [index, name] of names.entries()) {
      await execute(db, `create table ${quote(name)} as select ${index} as ${quote(name)}`);
    }
    const { location, manifest } = await dumpDatabase(db.knex, temp('dumps'), { exclude: include });
    const found = manifest.files.map(({ table, file }) => [table, file, Object.keys(rowsOf(location, file)[0])[0]]);
    expect(found.filter(([table]) => table !== '__proto__')).toEqual([
      ['../up', '_._up.csv', '../up'],
      ['CON', '_CON.csv', 'CON'],
      ['a"b`c', 'a_b`c.csv', 'a"b`c'],
      ['a/b', 'a_b~2.csv', 'a/b'],
      ['a_b', 'a_b.csv', 'a_b'],
      ['größe 表', 'größe 表.csv', 'größe 表'],
      ['manifest.json', 'manifest.json.csv', 'manifest.json'],
      ['what*', 'what_.csv', 'what*'],
    ]);
    expect(textOf(location, '__proto__.csv')).toBe('__proto__\r\n8\r\n');
    const slashed = await dumpDatabase(db.knex, temp('dumps'), { include: ['a*b', '*up'] });
    expect(slashed.manifest.files.map(({ table }) => table)).toEqual(['../up', 'a/b', 'a_b']);
  });
});

test.each([
  [{ exlude: [] }, 'exlude is not a known option. Did you mean "exclude"?'],
  [{ keep: { runs: 0 } }, 'keep.runs must be a whole number of at least 1.'],
  [{ format: 'xlsx', gzip: true }, 'gzip applies only to the format csv, not to xlsx.'],
  [{ format: 'json' }, 'format must be one of csv, xlsx, workbook.'],
  [{ timeout: 'soon' }, 'timeout must be a duration'],
  [{ name: '../x' }, 'name must be 1 to 64 letters'],
  [{ csv: { dialekt: 'plain' } }, 'Did you mean "dialect"?'],
  [{ include: [1] }, 'include[0] must be text.'],
])('explains what is wrong with %j', async (options, message) => {
  await expect(dumpDatabase('missing.db', temp('dumps'), options as object)).rejects.toMatchObject({
    code: 'INVALID_OPTION',
    message: expect.stringContaining(message),
  });
});
