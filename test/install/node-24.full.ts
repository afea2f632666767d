import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { series, testDatabases } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { available } from '../support/outside-tools.js';
import { CLI, scriptArguments, start } from '../support/processes.js';
import { program } from '../support/programs.js';

const file = tempFiles();
const node = program('node');

const SCRIPT = `
import { createRequire } from 'node:module';
import knex from 'knex';
import { exportQuery } from 'rowcast';
import { dumpDatabase } from 'rowcast/dump';
const [client, connection, sql, path, folder] = process.argv.slice(1);
const db = knex({ client, connection });
const { rows } = await exportQuery(db.raw(sql), path);
const code = await exportQuery(db.raw(client === 'pg' ? 'select pg_sleep(50)' : 'select sleep(50)'), path, { timeout: 100 }).catch((error) => error.code);
await db.destroy();
await dumpDatabase(connection, folder);
const required = createRequire(process.cwd() + '/')('rowcast').exportQuery === exportQuery;
console.log(JSON.stringify({ major: parseInt(process.versions.node), rows, code, required }));`;

async function lastRow(path: string) {
  const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(path)).worksheets;
  return sheet.lastRow?.values.slice(1);
}

// better-sqlite3 is compiled for the Node that installed it.
describe.runIf(available('Node 24', node !== undefined)).each(testDatabases().filter((db) => db.dialect !== 'sqlite'))(
  'the built package on Node 24, with $dialect',
  (db) => {
    const sql = `select n, cast('2024-03-10' as date) as day, 'é😀' as name from ${series(db.dialect, 20_000)}`;
    const last = [20_000, new Date('2024-03-10'), 'é😀'];

    it('exports, cancels and dumps', async () => {
      await db.knex.raw('create table things as select 1 as id');
      const path = file('out.xlsx');
      const args = [...scriptArguments(SCRIPT), db.knex.client.driverName, db.url, sql, path, file('dumps')];
      const { code, stdout, stderr } = await start(node, args).ended;
      expect([code, stderr]).toEqual([0, '']);
      expect(JSON.parse(stdout)).toEqual({ major: 24, rows: 20_000, code: 'TIMEOUT', required: true });
      expect(await lastRow(path)).toEqual(last);
    });

    it('exports and converts on the command line', async () => {
      const [xml, xlsx] = [file('out.xml'), file('out.xlsx')];
      for (const args of [
        ['export', db.url, '--sql', sql, '-o', xml],
        ['convert', xml, xlsx],
      ]) {
        const { code, stderr } = await start(node, [CLI, ...args]).ended;
        expect(code, stderr).toBe(0);
      }
      expect(await lastRow(xlsx)).toEqual(last);
    });
  },
);
