import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { csvExporter } from '../../../export/csv-of.js';
import { exporter, utc } from '../../../export/support.js';

const csv = csvExporter();
const xlsx = exporter();
const WHEN = '2024-05-06 07:08:09';
const SECONDS = 1_714_979_289;
const JULIAN = `julianday('${WHEN}')`;

function table(declared: string, values: unknown[], sql = 'select a from t') {
  const client = new Sqlite(':memory:');
  onTestFinished(() => void client.close());
  client.exec(`create table t (a ${declared}); insert into t values ${values.map((value) => `(${value})`)}`);
  return { client, sql };
}

it.each([
  ['seconds', SECONDS, ['VALUE_GUESSED']],
  ['julian', JULIAN, ['VALUE_GUESSED']],
  ['milliseconds', SECONDS * 1000, []],
])('reads %s in a declared column and in an expression, and reports a guess', async (dateUnit, value, codes) => {
  expect(await xlsx(table('datetime', [value]), { strict: true })).toMatchObject({ column: [utc(WHEN)], codes });
  const expression = table('', [value], 'select max(a) as a from t');
  expect(await csv(expression, { columns: { a: { type: 'timestamp' } } })).toMatchObject({ lines: [WHEN], codes });
  expect(await csv(table('datetime', [value]), { columns: { a: { dateUnit } } })).toMatchObject({
    lines: [WHEN],
    codes: [],
  });
});

it('goes by the whole column, not by its first values', async () => {
  const early = Array.from({ length: 3000 }, (_, day) => (day % 100) * 86_400_000);
  const { lines } = await csv(table('date', [...early, 1_714_953_600_000]));
  expect([lines[1], lines[3000]]).toEqual(['1970-01-02', '2024-05-06']);
  const never = await csv(table('datetime', [253_402_300_799, 0, SECONDS]));
  expect(never.lines).toEqual(['9999-12-31 23:59:59', '1970-01-01 00:00:00', WHEN]);
});

it('reports a value that looks like another unit than its column', async () => {
  const { lines, warnings } = await csv(table('datetime', [SECONDS, SECONDS, SECONDS * 1000]));
  expect(lines).toEqual([WHEN, WHEN, WHEN]);
  expect(warnings[1]).toMatchObject({ code: 'VALUE_GUESSED', firstRow: 3, count: 1 });
  const stray = await csv(table('datetime', [SECONDS * 1000, SECONDS]));
  expect(stray.warnings).toMatchObject([{ code: 'VALUE_GUESSED', firstRow: 2 }]);
});

it('leaves numbers that are no dates, and those that are asked for as numbers', async () => {
  expect((await xlsx(table('date', [20_240_506]))).column).toEqual([20_240_506]);
  const options = { columns: { a: { type: 'integer' } } };
  expect(await xlsx(table('datetime', [SECONDS]), options)).toMatchObject({ column: [SECONDS], codes: [] });
});

it('shows instants in timeZone, and keeps clock times and days as they are', async () => {
  const options = { timeZone: 'America/Chicago' };
  const times = await csv(table('datetime', [SECONDS, `'${WHEN}+02:00'`, `'${WHEN}'`]), options);
  expect(times.lines).toEqual(['2024-05-06 02:08:09', '2024-05-06 00:08:09', WHEN]);
  const days = table('date', [1_714_953_600_000, "'2024-05-06T00:00:00.000Z'", "'2024-05-06T05:00:00Z'"]);
  expect((await csv(days, options)).lines).toEqual(Array(3).fill('2024-05-06'));
});

it('shows map a Date, in the value and in the row', async () => {
  const map = (value, row) => `${value.toISOString()} ${row.a.getUTCFullYear()}`;
  const { lines } = await csv(table('datetime', [SECONDS]), { columns: { a: { map } } });
  expect(lines).toEqual(['2024-05-06T07:08:09.000Z 2024']);
});

it('obeys dateUnit against the evidence, and reports one that has nothing to act on', async () => {
  const columns = { a: { dateUnit: 'milliseconds' } };
  expect((await csv(table('datetime', [SECONDS]), { columns })).lines).toEqual(['1970-01-20 20:22:59.289']);
  expect((await csv(table('integer', [SECONDS]), { columns })).codes).toEqual(['OPTION_IGNORED']);
  expect((await csv(table('datetime', [`'${WHEN}'`]), { columns })).codes).toEqual(['OPTION_IGNORED']);
});
