import { expect, it } from 'vitest';
import { testDatabase } from '../support/databases.js';
import { startCli } from '../support/processes.js';

const db = testDatabase('sqlite');

it('spells dates, timestamps and NULL as the flags say', async () => {
  await db.knex.raw('create table t (day date, at datetime, note text)');
  await db.knex.raw("insert into t values ('2024-03-10', '2024-03-10 02:30:00', null)");
  const flags = ['--date-format', 'dd.MM.yyyy', '--timestamp-format', 'yyyyMMdd HH:mm', '--null', '\\N', '--no-bom'];
  const { stdout } = await startCli(['export', db.url, '--table', 't', '-o', '-', '--format', 'csv', ...flags]).ended;
  expect(stdout).toBe('day,at,note\r\n10.03.2024,20240310 02:30,\\N\r\n');
});
