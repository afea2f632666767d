import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { series, testDatabase, testDatabases } from '../support/databases.js';
import { eventually } from '../support/downloads.js';
import { tempFiles } from '../support/files.js';
import { available } from '../support/outside-tools.js';
import { CLI, start, startCli } from '../support/processes.js';

const path = tempFiles();
const SLOW = {
  postgres: 'select pg_sleep(100)',
  mysql: 'select sleep(100)',
  sqlite: `select n from ${series('sqlite', 1e12)}`,
};

describe.each(testDatabases())('rowcast export on $dialect', (db) => {
  async function running() {
    const { knex, name, dialect } = db;
    if (dialect === 'mysql')
      return (await knex('information_schema.processlist').where({ db: name, info: SLOW.mysql })).length;
    return (await knex('pg_stat_activity').where({ datname: name, wait_event: 'PgSleep' })).length;
  }

  it.each([['SIGINT', 130], ...(db.dialect === 'sqlite' ? [['SIGTERM', 143]] : [])])(
    'cleans up at %s, stops the query and exits %i',
    async (signal, code) => {
      const file = path('a.xlsx');
      writeFileSync(file, 'old');
      const { child, ended } = startCli(['export', db.url, '--sql', SLOW[db.dialect], '-o', file]);
      await eventually(() => expect(readdirSync(dirname(file))).toHaveLength(2));
      if (db.dialect !== 'sqlite') await eventually(async () => expect(await running()).toBe(1));
      child.kill(signal);
      expect(await ended).toMatchObject({ code, stderr: '' });
      expect([readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual(['old', ['a.xlsx']]);
      if (db.dialect !== 'sqlite') await eventually(async () => expect(await running()).toBe(0));
    },
  );

  it('is quiet when its pipe is closed', async () => {
    const sql = `select n from ${series(db.dialect, 100_000)}`;
    const { child, ended } = startCli(['export', db.url, '--sql', sql, '--format', 'csv', '-o', '-']);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
  });
});

it('gives up at --timeout on a server that never answers, and shows no password', async () => {
  const server = createServer((socket) => socket.resume().on('error', () => {}));
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `postgres://me:secret@127.0.0.1:${server.address().port}/a?connect_timeout=0`;
  const { code, stderr } = await startCli(['export', url, '--table', 'a', '--timeout', '0.3s', '-o', path('a.csv')])
    .ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(/^error: .*300 ms.*\[TIMEOUT\]\n$/);
  expect(stderr).not.toContain('secret');
});

const hasScript = process.platform === 'linux' && available('script', spawnSync('script', ['-V']).status === 0);
describe.runIf(hasScript)('on a terminal', () => {
  const db = testDatabase('sqlite');
  function onTerminal(flags: string) {
    const env = {
      TERM: 'xterm',
      SHELL: '/bin/sh',
      NODE: process.execPath,
      CLI,
      DATABASE_URL: db.url,
      SQL: SLOW.sqlite,
    };
    const command = `exec "$NODE" "$CLI" export --sql "$SQL" ${flags}`;
    return start('script', ['-qec', command, '/dev/null'], { env, cwd: dirname(path('x')) });
  }

  it('shows the phase, the rows and the rate, and erases them at Ctrl-C', async () => {
    const { child, ended } = onTerminal('-o a.xlsx');
    let shown = '';
    child.stdout.on('data', (chunk) => {
      shown += chunk;
    });
    await eventually(() => expect(shown).toMatch(/reading Sheet1, [\d,]+ rows, [\d,]+ rows\/s/));
    child.stdin.write('\x03');
    const { code, stdout } = await ended;
    expect([code, stdout.slice(-4)]).toEqual([130, '\r\x1b[K']);
  });

  it('refuses to print a binary format', async () => {
    expect(await onTerminal('-o -').ended).toMatchObject({ code: 2, stdout: expect.stringContaining('--format csv') });
  });
});
