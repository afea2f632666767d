import { cpSync, mkdirSync, readlinkSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { beforeAll, expect, test } from 'vitest';
import { dumpDatabase } from '../../packages/dump/index.js';
import { withStore } from '../../packages/dump/store/index.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { entriesOf, execute, plantRun, textOf } from './support.js';

const temp = tempFiles();
const db = testDatabase('sqlite');
const DAY = 86_400_000;

beforeAll(() => execute(db, 'create table t as select 1 as id'));

test.each([
  [{ runs: 2 }, [1]],
  [{ days: 7 }, [1, 5]],
  [{ runs: 2, days: 7 }, [1]],
  [{ runs: 9, days: 2 }, [1]],
  [{ runs: 1 }, []],
  [{}, [1, 5, 9]],
])('with keep %j, the runs that stay are %j days old', async (keep, staying) => {
  const out = temp('dumps');
  const planted = [1, 5, 9].map((days) => ({ days, run: plantRun(out, 'nightly', Date.now() - days * DAY) }));
  const { manifest, removed } = await dumpDatabase(db.knex, out, { name: 'nightly', keep });
  const runs = (stays: boolean) => planted.filter(({ days }) => staying.includes(days) === stays).map(({ run }) => run);
  expect(entriesOf(out)).toEqual([...runs(true), manifest.run].sort());
  expect(removed).toEqual(runs(false));
});

test("deletes nothing that is not this job's own run", async () => {
  const out = temp('dumps');
  const own = plantRun(out, 'nightly', 0);
  plantRun(out, 'nightly-eu', 0);
  plantRun(out, undefined, 0);
  plantRun(out, 'nightly', 1, { version: 2 });
  plantRun(out, 'nightly', 2, { job: 'other' });
  writeFileSync(join(out, plantRun(out, 'nightly', 3), 'manifest.json'), '{');
  mkdirSync(join(out, own.replace('1970', '1971')));
  cpSync(join(out, own), join(out, own.replace('1970', '1972')), { recursive: true });
  cpSync(join(out, own), join(out, `${own}-keep`), { recursive: true });
  mkdirSync(join(out, `.${own.replace('nightly', 'weekly')}.partial`));
  writeFileSync(join(out, own.replace('1970', '1973')), 'a file');
  const others = entriesOf(out).filter((name) => name !== own);
  const { manifest, cleanUpError } = await dumpDatabase(db.knex, out, { name: 'nightly', keep: { runs: 1 } });
  expect(entriesOf(out)).toEqual([...others, manifest.run].sort());
  expect(cleanUpError).toBeUndefined();
});

test("without a name, leaves another database's runs alone", async () => {
  const out = temp('dumps');
  const foreign = plantRun(out, undefined, 0);
  const first = await dumpDatabase(db.knex, out);
  const { removed, manifest } = await dumpDatabase(db.knex, out, { keep: { runs: 1 } });
  expect(removed).toEqual([first.manifest.run]);
  expect(entriesOf(out)).toEqual([foreign, manifest.run]);
});

function appDatabase(table: string) {
  const folder = temp('site');
  mkdirSync(folder);
  new Sqlite(join(folder, 'app.db')).exec(`create table ${table} (id)`).close();
  return join(folder, 'app.db');
}

test('without a name, tells databases of one name apart, and says what it kept', async () => {
  const [out, production, staging] = [temp('dumps'), appDatabase('t'), appDatabase('t')];
  const keep = { runs: 1 };
  const first = await dumpDatabase(production, out, { keep });
  const other = await dumpDatabase(staging, out, { keep });
  expect(other.removed).toEqual([]);
  expect(other.cleanUpError?.message).toContain(
    `${first.manifest.run} were not deleted, since they may be from another database`,
  );
  expect((await dumpDatabase(production, out, { keep })).removed).toEqual([first.manifest.run]);
});

test('a run without a mark goes, unless its tables or a namesake put it in doubt', async () => {
  const [out, production] = [temp('dumps'), appDatabase('orders')];
  const plant = () => plantRun(out, undefined, 0, { database: { dialect: 'sqlite', name: 'app.db' } });
  const removedBy = async (database: string) => (await dumpDatabase(database, out, { keep: { runs: 1 } })).removed;
  const unmarked = plant();
  expect(await removedBy(production)).toEqual([unmarked]);
  plant();
  expect(await removedBy(appDatabase('orders'))).toEqual([]);

  const elsewhere = temp('dumps');
  plantRun(elsewhere, undefined, 0, { database: { dialect: 'sqlite', name: 'app.db' } });
  expect((await dumpDatabase(appDatabase('other'), elsewhere, { keep: { runs: 1 } })).removed).toEqual([]);
});

test('a run that is dated in the future stays, and takes no place among those kept', async () => {
  const out = temp('dumps');
  const [old] = [-2, -1, 365].map((days) => plantRun(out, 'nightly', Date.now() + days * DAY));
  expect((await dumpDatabase(db.knex, out, { name: 'nightly', keep: { runs: 2 } })).removed).toEqual([old]);
});

test('the marks of the latest run are replaced, and are no runs themselves', async () => {
  const out = temp('dumps');
  for (const text of ['first', 'second']) {
    const { run } = (await dumpDatabase(db.knex, out, { name: 'nightly', keep: { runs: 1 } })).manifest;
    await withStore(out, undefined, (store) => store.markLatest('nightly', run, text));
    expect(entriesOf(out)).toEqual([run, 'nightly-latest', 'nightly-latest.json']);
    expect([readlinkSync(join(out, 'nightly-latest')), textOf(out, 'nightly-latest.json')]).toEqual([run, text]);
  }
});

test('deletes only the link to a run that was moved elsewhere', async () => {
  const [out, archive] = [temp('dumps'), temp('archive')];
  const run = plantRun(archive, 'nightly', 0);
  mkdirSync(out);
  symlinkSync(join(archive, run), join(out, run));
  await dumpDatabase(db.knex, out, { name: 'nightly', keep: { runs: 1 } });
  expect(entriesOf(join(archive, run))).toEqual(['manifest.json', 'orders.csv']);
});

test('a failed run deletes no earlier one, but clears what a crashed one left', async () => {
  const out = temp('dumps');
  const earlier = [plantRun(out, 'nightly', 0), plantRun(out, 'nightly', 1)];
  mkdirSync(join(out, '.nightly-2024-03-10T02-30-00.000Z.partial/inside'), { recursive: true });
  const options = { name: 'nightly', keep: { runs: 1 }, queries: { bad: 'select * from missing' } };
  await expect(dumpDatabase(db.knex, out, options)).rejects.toMatchObject({ code: 'QUERY_FAILED' });
  expect(entriesOf(out)).toEqual(earlier);
});

test('a run that is whole stays a success if an older one cannot be deleted', async () => {
  const out = temp('dumps');
  mkdirSync(join(out, 'nightly-2024-03-10T02-30-00.000Z/manifest.json'), { recursive: true });
  const { manifest, cleanUpError } = await dumpDatabase(db.knex, out, { name: 'nightly', keep: { runs: 1 } });
  expect(entriesOf(out)).toContain(manifest.run);
  expect(cleanUpError?.message).toContain('nightly-2024-03-10');
});
