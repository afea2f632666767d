import { readdirSync, readFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { exportBuffer } from '../../packages/rowcast/index.js';
import { eventually } from '../support/downloads.js';
import { tempFiles } from '../support/files.js';
import { startCli, startScript } from '../support/processes.js';

const file = tempFiles();
/** It reads the file, and so holds a lock on it, and never gives a row. */
const ENDLESS = 'with recursive n(i) as (select id from t union all select i + 1 from n) select max(i) from n, t';

function shop() {
  const path = file('shop.db');
  const client = new Database(path, { timeout: 0 });
  client.exec(`create table t (id integer primary key, day date, price decimal(8,2), x);
    insert into t values (1, '2024-02-29', 1.5, x'00ff'), (9007199254740993, null, 'free', 'Zoë');
    create view endless as ${ENDLESS}`);
  const isFree = () => expect(() => client.exec('begin exclusive; commit')).not.toThrow();
  const isRead = () => expect(() => client.exec('begin exclusive; commit')).toThrow(/locked/);
  return { path, client, isFree, isRead };
}

it('gives the same file and the same errors from a child process', async () => {
  const { path, client } = shop();
  const sql = 'with recursive n(i) as (select 1 union all select i + 1 from n where i < ?) select t.*, i from n, t';
  const [good, bad] = await Promise.all([
    startCli(['export', path, '--sql', sql, '--param', '5000', '--format', 'csv', '-o', '-']).ended,
    startCli(['export', path, '--sql', "select json('{' || a.id) from t a, t b", '-o', file('a.csv')]).ended,
  ]);
  expect(good.bytes.equals(await exportBuffer({ client, sql, params: [5000] }, { format: 'csv' }))).toBe(true);
  expect(bad).toMatchObject({ code: 1, stderr: expect.stringMatching(/malformed JSON.*\[QUERY_FAILED\]/) });
});

it.each([
  ['SIGINT', { code: 130, stderr: '' }],
  ['SIGKILL', { signal: 'SIGKILL' }],
] as const)('ends a statement that gives no row at %s, and leaves no process behind', async (signal, result) => {
  const { path, isFree, isRead } = shop();
  const { child, ended } = startCli(['export', path, '--table', 'endless', '-o', file('a.xlsx')]);
  // The lock is also taken for a moment when the file is opened.
  let times = 0;
  await eventually(() => {
    isRead();
    expect(++times).toBeGreaterThan(3);
  });
  child.kill(signal);
  expect(await ended).toMatchObject(result);
  await eventually(isFree);
});

it("keeps a dump's process free during such a statement, and ends it when the dump is cancelled", async () => {
  const { path, isFree } = shop();
  const out = file('dumps');
  const script = `
    import { dumpDatabase } from 'rowcast/dump';
    const [database, out] = process.argv.slice(1);
    await dumpDatabase(database, out, { include: ['t'] });
    await dumpDatabase(database, out, { include: ['t'], queries: { q: 'select * from endless' }, timeout: 700 })
      .catch((error) => console.log(error.code));`;
  expect(await startScript(script, path, out).ended).toMatchObject({ code: 0, stdout: 'TIMEOUT\n', stderr: '' });
  isFree();
  expect(readFileSync(`${out}/${readdirSync(out).sort()[0]}/t.csv`, 'utf8')).toContain('9007199254740993,,free,Zoë');
  expect(readdirSync(out).filter((name) => name.startsWith('.'))).toEqual([]);
});
