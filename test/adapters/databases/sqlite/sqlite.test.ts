import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { clientSource } from '../../../../adapters/databases/index.js';
import { series } from '../../../support/databases.js';
import { readSource } from '../../../support/read-source.js';

async function readValue(declared: string, literal: string) {
  const client = new Sqlite(':memory:').exec(`create table t (a ${declared}); insert into t values (${literal})`);
  const { rows, types, columns } = await readSource(clientSource({ client, sql: 'select * from t' }));
  client.close();
  return [columns[0].type, types[0][0], rows[0][0]];
}

it.each([
  ['bigint', '9223372036854775807', 'integer', 'integer', '9223372036854775807'],
  ['integer', "'n/a'", 'integer', 'text', 'n/a'],
  ['integer', '1.5', 'integer', 'float', '1.5'],
  ['boolean', '1', 'boolean', 'boolean', '1'],
  ['boolean', '2', 'boolean', 'integer', '2'],
  ['decimal(6,2)', '12.5', 'decimal', 'decimal', '12.5'],
  ['decimal(6,2)', '0.1 + 0.2', 'decimal', 'float', '0.30000000000000004'],
  ['numeric', '0.1 + 0.2', 'decimal', 'float', '0.30000000000000004'],
  ['double precision', '9e999', 'float', 'float', 'Infinity'],
  ['varchar(3)', "'007'", 'text', 'text', '007'],
  ['text', "x'00ff'", 'text', 'binary', '00ff'],
  ['blob', "'words'", 'binary', 'text', 'words'],
  ['json', "'[1]'", 'mixed', 'text', '[1]'],
  ['', "'2024-01-01'", 'mixed', 'text', '2024-01-01'],
  ['time', "'13:30'", 'time', 'time', '13:30'],
  ['date', "'2024-03-10T00:00:00.000Z'", 'date', 'timestamptz', '2024-03-10T00:00:00.000Z'],
  ['date', "'2024-03-10 00:00:00'", 'date', 'date', '2024-03-10'],
  ['date', "'2024-03-10 02:30'", 'date', 'timestamp', '2024-03-10 02:30'],
  ['datetime', '1710037800250', 'timestamp', 'integer', '1710037800250'],
  ['datetime', "'2024-03-10T02:30:00.123456+02:00'", 'timestamp', 'timestamptz', '2024-03-10T02:30:00.123456+02:00'],
  ['datetime', '2460379.5', 'timestamp', 'float', '2460379.5'],
  ['datetime', "x'31'", 'timestamp', 'binary', '31'],
])('reads a column declared %j that holds %s', async (declared, literal, ...wanted) => {
  expect(await readValue(declared, literal)).toEqual(wanted);
});

it('binds named parameters, dates and booleans', async () => {
  const params = { when: new Date(5), flag: true };
  const source = clientSource({ client: new Sqlite(':memory:'), sql: 'select @when, @flag', params });
  expect((await readSource(source)).rows).toEqual([['5', '1']]);
});

it('lets the event loop turn between batches', async () => {
  const source = clientSource({ client: new Sqlite(':memory:'), sql: `select n from ${series('sqlite', 20_000)}` });
  let turned = true;
  let batches = 0;
  for await (const _ of source.batches({ signal: new AbortController().signal })) {
    expect(turned).toBe(true);
    turned = false;
    batches++;
    setImmediate(() => {
      turned = true;
    });
  }
  expect(batches).toBeGreaterThan(4);
});
