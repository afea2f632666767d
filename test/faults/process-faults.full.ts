import { describe, expect, it } from 'vitest';
import { series } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { startScript } from '../support/processes.js';
import { subjects } from './databases.js';

const file = tempFiles();

const PRELUDE = `
import { existsSync, readdirSync } from 'node:fs';
import knex from 'knex';
import { exportQuery } from 'rowcast';
const { client, url, sql, path } = JSON.parse(process.argv[1]);
const connection = client === 'better-sqlite3' ? { filename: url } : url;
const db = knex({ client, connection, useNullAsDefault: true, pool: { min: 1, max: 1 } });`;

const LEAKS = `${PRELUDE}
async function round() {
  const codes = [];
  const attempt = (query, options) => exportQuery(query, path, options).catch((error) => codes.push(error.code));
  await attempt(db.raw('selec').timeout(600000), { timeout: 600000 });
  await attempt(db.raw(sql.failsLate));
  await attempt(db.raw(sql.endless), { maxRows: 10000 });
  await attempt(db.raw(sql.asleep || sql.endless).timeout(50));
  await db.transaction(() => attempt(db.raw('select 1'), { timeout: 20 }));
  await db.raw('select 1');
  await new Promise((resolve) => setTimeout(resolve, 50));
  const descriptors = existsSync('/dev/fd') && readdirSync('/dev/fd').length;
  return { codes, descriptors, resources: process.getActiveResourcesInfo().sort() };
}
console.log(JSON.stringify([await round(), await round()]));
await db.destroy();`;

const MEMORY = `${PRELUDE}
const { rows } = await exportQuery(db.raw(sql), path, { longText: 'truncate' });
console.log(JSON.stringify({ rows, megabytes: process.resourceUsage().maxRSS / 1024 }));
await db.destroy();`;

describe.each(subjects().filter(({ title, dialect }) => title === dialect))('a process on $title', (subject) => {
  async function run(script: string, sql: unknown, name: string) {
    const setting = { client: subject.knex.client.driverName, url: subject.db.url, sql, path: file(name) };
    const { code, stdout, stderr } = await startScript(script, JSON.stringify(setting)).ended;
    expect([code, stderr]).toEqual([0, '']);
    return JSON.parse(stdout);
  }

  it('lives through failures, keeps no descriptor or timer, and exits by itself', async () => {
    const [first, second] = await run(LEAKS, subject.sql, 'out.xlsx');
    expect(first.codes).toEqual(['QUERY_FAILED', 'QUERY_FAILED', 'LIMIT_EXCEEDED', 'TIMEOUT', 'TIMEOUT']);
    expect(second).toEqual(first);
  });

  it('exports more long text than it may hold in memory', async () => {
    const text = subject.dialect === 'sqlite' ? 'hex(zeroblob(500000 + n - n))' : "repeat('x', 1000000)";
    const { rows, megabytes } = await run(MEMORY, `select ${text} from ${series(subject.dialect, 300)}`, 'long.xlsx');
    expect(rows).toBe(300);
    expect(megabytes).toBeLessThan(300);
  });
});
