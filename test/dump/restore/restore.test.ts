import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { type DumpOptions, dumpDatabase, restoreDump } from '../../../packages/dump/index.js';
import { parsePlainCsv, spellPlainCsv } from '../../../packages/dump/restore/plain-csv.js';
import { hasDatabase, type TestDatabase, testDatabase } from '../../support/databases.js';
import { tempFiles } from '../../support/files.js';
import { startCli } from '../../support/processes.js';
import { closedGate, execute, manifestOf, STORED_RUN } from '../support.js';

const temp = tempFiles();
const dump = async (db: TestDatabase, options: DumpOptions) =>
  (await dumpDatabase(db.knex, temp('dumps'), options)).location;
const TEXTS = ['', null, '\\.', 'a,"b"\r\nc\\', "it's ? :x é😀", ' 007 ', 'NULL'];

const TYPED = {
  postgres: {
    table: `create table typed (id int generated always as identity primary key, t text, b bytea, n numeric, f float8,
      m money, at timestamptz, i interval, a text[], j jsonb, twice int generated always as (id * 2) stored)`,
    rows: `insert into typed (b, n, f, m, at, i, a, j) values ('', 'NaN', 0.1, -1234.56, 'infinity', '-1 day 2:00', '{a,NULL,""}', 'null'),
      ('\\x00ff', 12345678901234567890.120, 1e-300, 0, '2024-06-30 23:30:00.123456+02', '1 year', '{}', '{"a": 1}')`,
    read: 'select typed::text from typed order by id',
    trigger: [
      `create function shout() returns trigger language plpgsql as $$ begin new.name = 'changed'; return new; end $$`,
      'create trigger shout before insert on teams for each row execute function shout()',
    ],
  },
  mysql: {
    table: `create table typed (id int auto_increment primary key, t text, b blob, n decimal(30,3), f double, bits bit(64), y year,
      at timestamp(6) null, d date, e enum('2','1'), p point, j json, twice int as (char_length(t) * 2) stored)`,
    rows: `insert into typed (b, n, f, bits, y, at, d, e, p, j) values ('', -1.5, 0.1, 18446744073709551615, 0, null, '2024-02-29', '1', null, 'null'),
      (x'00ff', 12345678901234567890.120, 1e-300, 49, 2024, '2024-06-30 23:30:00.123456', null, '2', point(1, 2), '{"a": "é"}')`,
    read: 'select id, t, b, n, f, hex(bits), y + 0, unix_timestamp(at), d, e, hex(p), j, twice from typed order by id',
    trigger: [`create trigger shout before insert on teams for each row set new.name = 'changed'`],
  },
  sqlite: {
    table: `create table typed (id integer primary key autoincrement, t text, b blob, n int, f real, d date, twice as (id * 2))`,
    rows: `insert into typed (b, n, f, d) values (x'', 9223372036854775807, 0.1, '2024-02-29'), (x'00ff', 'many', 9e999, 1700000000), (x'12', -1, 2, null)`,
    read: 'select id, quote(t), quote(b), quote(n), quote(f), quote(d), twice from typed order by id',
    trigger: [
      `create trigger shout after insert on teams begin update teams set name = 'changed' where id = new.id; end`,
    ],
  },
};

describe.each((['postgres', 'mysql', 'sqlite'] as const).filter(hasDatabase))('into %s', (dialect) => {
  const [source, copy] = [testDatabase(dialect), testDatabase(dialect)];
  const { table, rows, read, trigger } = TYPED[dialect];
  const all = (db: TestDatabase, name: string) => db.knex(name).orderBy('id');
  const typed = async (db: TestDatabase) =>
    db.knex.raw(read).then((result) => result.rows ?? (dialect === 'mysql' ? result[0] : result));
  const circle = { include: ['teams', 'people'] };
  let run: string;

  beforeAll(async () => {
    const lead = 'foreign key (lead_id) references people (id)';
    for (const db of [source, copy]) {
      await execute(
        db,
        table,
        `create table teams (id int primary key, name varchar(20) not null, lead_id int ${dialect === 'sqlite' ? `, ${lead}` : ''})`,
        'create table people (id int primary key, team_id int, foreign key (team_id) references teams (id))',
        'create table badges (id int primary key, person_id int, foreign key (person_id) references people (id) on delete cascade)',
        ...(dialect === 'sqlite' ? [] : [`alter table teams add ${lead}`]),
      );
    }
    await execute(copy, ...trigger);
    await execute(
      source,
      rows,
      `insert into teams values (1, 'red', null)`,
      'insert into people values (7, 1), (8, 1)',
      'update teams set lead_id = 7',
    );
    for (const t of TEXTS) await source.knex('typed').insert({ t });
    run = await dump(source, circle);
  });

  test('values come back equal, generated columns are computed, and ids go on', async () => {
    // MySQL shows a TIMESTAMP on the session's clock.
    const knex = source.open({ pool: { min: 1, max: 1 } });
    if (dialect === 'mysql') await knex.raw(`set time_zone = '-03:30'`);
    for (const more of [{ gzip: true }, { generatedColumns: true }]) {
      const { location } = await dumpDatabase(knex, temp('dumps'), { include: 'typed', ...more });
      expect((await restoreDump(location, copy.url, { replace: true })).warnings).toEqual([]);
      expect(await typed(copy)).toEqual(await typed(source));
    }
    await copy.knex('typed').insert({ t: 'next' });
    expect((await all(copy, 'typed')).at(-1).t).toBe('next');
  });

  test('a circle of keys loads without its triggers, and both work again afterwards', async () => {
    const knex = copy.open({ pool: { min: 1, max: 1 } });
    expect(await restoreDump(run, knex)).toMatchObject({ rows: 3, warnings: [] });
    expect(await all(copy, 'teams')).toEqual([{ id: 1, name: 'red', lead_id: 7 }]);
    await knex('teams').insert({ id: 2, name: 'blue' });
    expect((await all(copy, 'teams'))[1].name).toBe('changed');
    await expect(knex('people').insert({ id: 9, team_id: 5 })).rejects.toThrow(/foreign key/i);
  });

  test('tables with rows need replace, which leaves other tables alone', async () => {
    await copy.knex('badges').insert({ id: 1, person_id: 8 });
    await expect(restoreDump(run, copy.knex)).rejects.toMatchObject({ code: 'TABLE_NOT_EMPTY' });
    await restoreDump(run, copy.knex, { replace: true });
    expect(await all(copy, 'teams')).toEqual(await all(source, 'teams'));
    expect(await all(copy, 'badges')).toEqual([{ id: 1, person_id: 8 }]);
  });

  test('a broken key undoes everything, and the triggers stay', async () => {
    const partial = await dump(source, { ...circle, tables: { people: { where: 'id = 7' } } });
    await expect(restoreDump(partial, copy.knex, { replace: true })).rejects.toThrow(
      /badges refers to a row that people lacks.*Nothing was changed/,
    );
    expect(await all(copy, 'people')).toHaveLength(2);
    await copy.knex('teams').insert({ id: 3, name: 'green' });
    expect((await all(copy, 'teams')).at(-1).name).toBe('changed');
  });

  test('a row that the table refuses names the table, and leaves the connection usable', async () => {
    const knex = copy.open({ pool: { min: 1, max: 1 } });
    await execute(source, 'create table twins (id int)', 'insert into twins values (1), (1)');
    await execute(copy, 'create table twins (id int primary key)', 'insert into twins values (5)');
    await expect(restoreDump(await dump(source, { include: 'twins' }), knex, { replace: true })).rejects.toThrow(
      /^twins cannot be loaded: .*(duplicate|unique)/i,
    );
    expect(await knex('twins')).toEqual([{ id: 5 }]);
  });

  test.runIf(dialect === 'postgres')('cancelling in the middle of COPY keeps the old rows', async () => {
    await execute(copy, 'create table gated (id int)', 'insert into gated values (1)');
    const location = await dump(copy, { include: 'gated' });
    const gate = await closedGate(copy);
    await execute(
      copy,
      `create function pass() returns boolean language sql as $$ select ${gate.where} $$`,
      'update gated set id = 2; alter table gated add check (pass()) not valid',
    );
    const controller = new AbortController();
    const outcome = restoreDump(location, copy.knex, { replace: true, signal: controller.signal }).catch(
      (error) => error,
    );
    await gate.reached();
    controller.abort();
    await gate.open();
    expect(await outcome).toMatchObject({
      code: 'ABORTED',
      message: 'The restore was cancelled. Nothing was changed.',
    });
    expect(await all(copy, 'gated')).toEqual([{ id: 2 }]);
  });

  test('an omitted column that needs a value is refused', async () => {
    const partial = await dump(source, { ...circle, tables: { teams: { omit: 'name' } } });
    await expect(restoreDump(partial, copy.knex, { replace: true })).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      column: 'name',
    });
  });

  test.runIf(dialect === 'postgres')('a run of the first release loads, with warnings of what it lacks', async () => {
    await execute(copy, `create table orders (id serial, total numeric(12,2), note text default 'none')`);
    const { warnings } = await restoreDump(STORED_RUN, copy.url);
    expect(warnings.map(({ code }) => code)).toEqual(['PARTIAL_RUN', 'PARTIAL_RUN']);
    expect((await all(copy, 'orders'))[1]).toEqual({ id: 2, total: '99.75', note: 'none' });
  });

  test.runIf(dialect === 'postgres')('replace reaches neither an heir nor a partition that the run lacks', async () => {
    await execute(
      copy,
      `create table base (id int); create table heir () inherits (base); insert into base values (1); insert into heir values (2);
      create table parts (id int, name text) partition by list (id); create table one partition of parts for values in (1);
      create table two partition of parts for values in (2); insert into parts values (1, 'a'), (2, 'b');
      create trigger shout before insert on parts for each row execute function shout()`,
    );
    await restoreDump(await dump(copy, { include: ['base', 'parts'] }), copy.url, { replace: true });
    expect(await all(copy, 'base')).toEqual([{ id: 1 }, { id: 2 }]);
    expect(await copy.knex('parts').orderBy('id').pluck('name')).toEqual(['a', 'b']);
    const partial = await dump(copy, { include: 'parts', exclude: 'two' });
    await expect(restoreDump(partial, copy.url, { replace: true })).rejects.toThrow('may lack a partition of parts');
  });
});

describe('before anything is loaded', () => {
  const db = testDatabase('sqlite');
  beforeAll(() => execute(db, 'create table notes (id int)', 'insert into notes values (1), (null)'));

  test.each<[DumpOptions, string]>([
    [{ format: 'xlsx' }, 'has the format xlsx'],
    [{ csv: { dialect: 'excel' } }, 'csv.dialect set to "excel"'],
    [{ csv: { delimiter: ';' } }, 'csv.delimiter set to ";"'],
    [{ archive: 'zip' }, 'is a ZIP archive'],
    [{ options: { nullText: '-' } }, 'written with the options nullText'],
    [{ queries: { total: 'select 1' } }, 'holds the query total'],
  ])('a run with %j is refused', async (options, message) => {
    await expect(restoreDump(await dump(db, options), db.url, { replace: true })).rejects.toThrow(message);
  });

  test('a changed file, another kind of database, a missing table and a misspelt pattern are refused', async () => {
    const run = await dump(db, {});
    await expect(restoreDump(STORED_RUN, db.url)).rejects.toThrow('cannot be restored into sqlite');
    await expect(restoreDump(run, db.url, { exclude: 'nots' })).rejects.toThrow('matches nothing');
    const [other, manifest] = [temp('other'), manifestOf(run)];
    cpSync(run, other, { recursive: true });
    manifest.files[0].table = 'gone';
    writeFileSync(join(other, 'manifest.json'), JSON.stringify(manifest));
    await expect(restoreDump(other, db.url)).rejects.toThrow('has no table gone');
    appendFileSync(join(run, 'notes.csv'), '3\r\n');
    await expect(restoreDump(run, db.url, { replace: true })).rejects.toMatchObject({ code: 'DAMAGED_FILE' });
  });

  test('the command loads what exclude leaves', async () => {
    const run = await dump(db, { queries: { total: 'select 1' } });
    const { stderr } = await startCli(['restore', run, db.url, '--replace', '--exclude', 'total']).ended;
    expect(stderr).toContain('Loaded 2 rows into 1 table');
    expect(await db.knex('notes').pluck('id')).toEqual([1, null]);
  });
});

test('plain CSV is read alike wherever its chunks end', async () => {
  const field = fc.option(fc.string({ unit: fc.constantFrom('"', ',', '\r', '\n', 'é', '😀', 'a') }));
  const property = fc.asyncProperty(
    fc.array(fc.array(field, { minLength: 1 })),
    fc.integer({ min: 1, max: 9 }),
    async (rows, size) => {
      const bytes = Buffer.concat(await Readable.from(spellPlainCsv(Readable.from([rows]))).toArray());
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      expect((await Readable.from(parsePlainCsv(Readable.from(chunks))).toArray()).flat()).toEqual(rows);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
