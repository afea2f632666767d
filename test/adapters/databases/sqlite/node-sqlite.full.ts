import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { beforeAll, describe, expect, it } from 'vitest';
import { exportQuery } from '../../../../packages/rowcast/index.js';
import { series, testDatabase } from '../../../support/databases.js';
import { tempFiles } from '../../../support/files.js';
import { available } from '../../../support/outside-tools.js';
import { CLI, scriptArguments, start } from '../../../support/processes.js';
import { program } from '../../../support/programs.js';

const node = program('node') ?? '';
const file = tempFiles();

const WITHOUT_BETTER = `data:text/javascript,${encodeURIComponent(`import { registerHooks } from 'node:module';
registerHooks({ resolve: (name, context, next) => next(name === 'better-sqlite3' ? 'not-installed' : name, context) });`)}`;

describe.runIf(available('Node 24', node !== ''))('node:sqlite', () => {
  const db = testDatabase('sqlite');
  beforeAll(() => {
    const schema = `create table things (id integer primary key, big bigint, price decimal(12,2), ratio double precision,
        name text, paid boolean, seen timestamp(3), bytes blob);
      insert into things values (1, 9007199254740993, 1234567.89, 0.1, '007', 1, '2024-03-31 02:30:00.250', x'00ff'),
        (2, -5, -0.05, 1e-7, '=1+1 <é> 😀', 0, '1969-12-31 23:59:59.000', x''), (3, null, null, null, null, null, null, null)`;
    new Sqlite(db.url).exec(schema).close();
  });

  async function run(body: string, setting: object) {
    const script = `import { DatabaseSync } from 'node:sqlite'; import { exportQuery } from 'rowcast';
      const setting = JSON.parse(process.argv[1]); const client = new DatabaseSync(setting.url); ${body}`;
    const args = ['--no-warnings', ...scriptArguments(script), JSON.stringify({ url: db.url, ...setting })];
    const { code, stdout, stderr } = await start(node, args).ended;
    expect([code, stderr]).toEqual([0, '']);
    return JSON.parse(stdout);
  }

  it('gives the files that better-sqlite3 gives', async () => {
    const queries = [
      { sql: 'select *, id, id * 0.5 from things' },
      { sql: 'select * from things where 0; -- none' },
      { sql: 'select name from things where paid = ? or id = ?', params: [true, 3] },
      { sql: 'select name from things where id = @id', params: { id: 2, unused: 1 } },
    ].map((query) => ({ query, path: file('node.xml') }));
    const body = `for (const { query, path } of setting.queries) await exportQuery({ client, ...query }, path); console.log(0)`;
    await run(body, { queries });
    for (const { query, path } of queries) {
      const wanted = file('better.xml');
      await exportQuery({ client: db.client(), ...query }, wanted);
      const sheets = (name: string) => readFileSync(name, 'utf8').replace(/^.*?<Styles>/s, '');
      expect(sheets(path)).toBe(sheets(wanted));
    }
  });

  it('fails cleanly, and leaves no statement open', async () => {
    const endless = `select n from things, ${series('sqlite', 2e9)}`;
    const faults = [
      ['QUERY_FAILED', 'selec 1'],
      ['QUERY_FAILED', 'select ?'],
      ['QUERY_FAILED', `select abs(-9223372036854725807 - n) from ${series('sqlite', 60_000)}`],
      ['NO_RESULT_SET', 'drop table things'],
      ['NO_RESULT_SET', '-- nothing'],
      ['MULTIPLE_RESULT_SETS', 'select 1; select 2'],
      ['UNKNOWN_COLUMN', endless, { select: ['m'] }],
      ['LIMIT_EXCEEDED', endless, { maxRows: 3000 }],
      ['TIMEOUT', endless, { timeout: 40 }],
    ];
    // VACUUM fails while a statement is open.
    const body = `const attempt = (sql, options) => exportQuery({ client, sql }, setting.path, options).catch((error) => error.code);
      const codes = [];
      for (const [, sql, options] of setting.faults) { codes.push(await attempt(sql, options)); client.exec('vacuum'); }
      codes.push(await attempt(setting.endless, { onProgress: ({ rows }) => rows > 0 && client.isOpen && client.close() }));
      console.log(JSON.stringify(codes));`;
    const codes = await run(body, { faults, endless, path: file('out.xlsx') });
    expect(codes).toEqual([...faults.map(([code]) => code), 'CONNECTION_FAILED']);
  });

  it('exports more text than it may hold in memory', async () => {
    const body = `await exportQuery({ client, sql: setting.sql }, setting.path, { longText: 'truncate' });
      console.log(process.resourceUsage().maxRSS / 1024)`;
    const sql = `select hex(zeroblob(500000 + n - n)) from ${series('sqlite', 300)}`;
    expect(await run(body, { sql, path: file('long.xlsx') })).toBeLessThan(300);
  });

  describe('where better-sqlite3 is not installed', () => {
    const cli = (...args: string[]) => start(node, ['--import', WITHOUT_BETTER, CLI, ...args]).ended;

    it('serves the command line', async () => {
      const path = file('out.csv');
      const { code, stderr } = await cli('export', db.url, '--sql', 'select big from things', '-o', path);
      expect(code, stderr).toBe(0);
      expect(readFileSync(path, 'utf8')).toContain('9007199254740993');
      writeFileSync(path, 'This is not a database, though it is long enough to be taken for one.');
      expect((await cli('export', path, '--sql', 'select 1', '-o', file('no.csv'))).stderr).toMatch(/not a database/);
    });

    it('serves dumps', async () => {
      const folder = file('dump');
      const { code, stderr } = await cli('dump', db.url, '--format', 'csv', '--out', folder);
      expect(code, stderr).toBe(0);
      const found = readdirSync(folder, { recursive: true, encoding: 'utf8' }).find((name) =>
        name.endsWith('things.csv'),
      );
      expect(readFileSync(join(folder, found ?? ''), 'utf8')).toContain('9007199254740993');
    });
  });
});
