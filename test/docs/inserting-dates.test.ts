import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ExcelJS from 'exceljs';
import { describe, expect, test } from 'vitest';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { ROOT, scriptArguments, start, TESTS } from '../support/processes.js';
import { utc } from '../support/reading.js';

const file = tempFiles();
const manual = readFileSync(join(ROOT, 'docs/guides/reading.md'), 'utf8');
const [, snippet] = /### Dates are in UTC fields.*?```js\n(.*?)```/s.exec(manual);
/** New York's clocks skipped the second of these. */
const CLOCKS = ['2024-03-14 00:00:00.000', '2024-03-10 02:30:00.250'];

describe.each([
  ['postgres', 'pg', 'timestamp(3)', "to_char(at, 'YYYY-MM-DD HH24:MI:SS.MS')"],
  ['mysql', 'mysql2', 'datetime(3)', 'cast(at as char)'],
] as const)("the manual's way to insert dates into %s", (dialect, client, type, atText) => {
  const db = testDatabase(dialect);

  test.runIf(hasDatabase(dialect))('keeps their clock time in New York, where a Date itself shifts', async () => {
    const [book, path] = [new ExcelJS.Workbook(), file('orders.xlsx')];
    const rows = CLOCKS.map((clock, id) => [id, utc(`${clock.slice(0, 10)}T00:00`), utc(clock)]);
    book.addWorksheet('S').addRows([['id', 'day', 'at'], ...rows]);
    await book.xlsx.writeFile(path);
    await db.knex.raw(`create table orders (id int, day date, at ${type})`);
    const script = `import knex from 'knex';
      import { readWorkbook } from 'rowcast/read';
      const db = knex({ client: '${client}', connection: process.argv[1] });
      ${snippet.replace("'orders.xlsx'", 'process.argv[2]')}
      await db('orders').insert({ ...sheets[0].objects()[0], id: 9 });
      await db.destroy();`;
    const options = { cwd: TESTS, env: { ...process.env, TZ: 'America/New_York' } };
    const ended = await start(process.execPath, [...scriptArguments(script), db.url, path], options).ended;
    expect(ended).toMatchObject({ code: 0, stderr: '' });
    const stored = await db
      .knex('orders')
      .select(db.knex.raw(`concat(day, '') as day, ${atText} as at`))
      .orderBy('id');
    const expected = [...CLOCKS, '2024-03-13 20:00:00.000'];
    expect(stored).toEqual(expected.map((at) => ({ day: at.slice(0, 10), at })));
  });
});
