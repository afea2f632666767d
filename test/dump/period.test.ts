import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { runDumpJob } from '../../packages/dump/index.js';
import { bindAnyPeriod, PERIOD_UNITS, periodBefore, periodNamed } from '../../packages/dump/period/index.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { execute, rowsOf } from './support.js';

const temp = tempFiles();

test.each([
  ['day', 'Europe/Berlin', '2024-04-01T05:00Z', '2024-03-31', '2024-03-30T23:00Z', '2024-03-31T22:00Z'],
  ['day', 'Europe/Berlin', '2024-10-27T23:00Z', '2024-10-27', '2024-10-26T22:00Z', '2024-10-27T23:00Z'],
  ['day', 'America/Santiago', '2024-09-09T12:00Z', '2024-09-08', '2024-09-08T04:00Z', '2024-09-09T03:00Z'],
  ['day', 'America/Havana', '2024-11-04T12:00Z', '2024-11-03', '2024-11-03T04:00Z', '2024-11-04T05:00Z'],
  ['hour', 'Europe/Berlin', '2024-10-27T01:05Z', '2024-10-27T02', '2024-10-27T00:00Z', '2024-10-27T01:00Z'],
  ['hour', 'Europe/Berlin', '2024-10-27T02:05Z', '2024-10-27T02+0100', '2024-10-27T01:00Z', '2024-10-27T02:00Z'],
  ['hour', 'Asia/Kathmandu', '2024-01-01T00:20Z', '2024-01-01T05', '2023-12-31T23:15Z', '2024-01-01T00:15Z'],
  ['week', 'UTC', '2021-01-04T00:00Z', '2020-W53', '2020-12-28T00:00Z', '2021-01-04T00:00Z'],
  ['month', 'America/New_York', '2024-04-01T03:59Z', '2024-02', '2024-02-01T05:00Z', '2024-03-01T05:00Z'],
] as const)('the last whole %s in %s at %s is %s', (unit, timeZone, time, name, ...bounds) => {
  const [start, end] = bounds.map((bound) => new Date(bound).toISOString());
  expect(periodBefore(unit, timeZone, Date.parse(time))).toEqual({ unit, timeZone, name, start, end });
});

test('periods leave no gap, and each is found by its name', () => {
  const zones = fc.constantFrom('Europe/Berlin', 'America/Santiago', 'America/Havana', 'Australia/Lord_Howe');
  const changes = fc.constantFrom('03-10', '03-31', '04-07', '09-08', '10-06', '10-27', '11-03');
  const minutes = fc.integer({ min: -1440, max: 2880 });
  fc.assert(
    fc.property(fc.constantFrom(...PERIOD_UNITS), zones, changes, minutes, (unit, zone, day, minute) => {
      const time = Date.parse(`2024-${day}`) + minute * 60_000;
      const period = periodBefore(unit, zone, time);
      expect(periodBefore(unit, zone, Date.parse(period.start)).end).toBe(period.start);
      expect(periodNamed(unit, zone, period.name, time)).toEqual(period);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['day', '2024-02-30', 'is not a valid day'],
  ['day', '2024-03', 'is not a valid day'],
  ['hour', '2024-03-31T02', 'is not a valid hour in Europe/Berlin'],
  ['week', '2024-W53', 'is not a valid week'],
  ['month', '2024-06-01', 'The month 2024-06 is not over yet. The last complete one is 2024-05.'],
] as const)('refuses the %s %s', (unit, text, message) => {
  expect(() => periodNamed(unit, 'Europe/Berlin', text, Date.parse('2024-06-15'))).toThrow(message);
});

test.each([
  [
    'postgres',
    `x::periodStart, ':periodEnd''', E'\\':periodEnd', $a$ :periodEnd $a$, ":periodEnd", a[1:periodEnd], '\\'`,
  ],
  ['postgres', "/* /* */ :periodEnd */ -- :periodEnd it's\n :periodEnding"],
  ['mysql', `'\\':periodEnd', ":periodEnd", \`:periodEnd\` # :periodEnd it's\n /* :periodEnd */ 1--1`],
  ['sqlite', `'\\', [:periodEnd], ':periodEnd ?' -- :periodEnd\n`],
] as const)('%s has no placeholder in %s', (dialect, text) => {
  const { sql, params } = bindAnyPeriod({ sql: `${text} + :periodStart::date` }, dialect);
  expect(sql).toBe(`${text} + ${dialect === 'postgres' ? '$1' : '?'}::date`);
  expect(params).toHaveLength(1);
});

/** The last second before 31 March 2024 in Berlin, the first and last of that day of 23 hours, and the next. */
const CLOCKS = ['2024-03-30 23:59:59', '2024-03-31 00:00:00', '2024-03-31 23:59:59', '2024-04-01 00:00:00'];
const instantOf = (index: number) => new Date(`${CLOCKS[index]}+0${index < 2 ? 1 : 2}:00`);
const COLUMNS: Record<string, Record<string, [string, (index: number) => string | number]>> = {
  postgres: {
    instant: ['timestamptz', (index) => `'${instantOf(index).toISOString()}'`],
    clock: ['timestamp', (index) => `'${CLOCKS[index]}'`],
  },
  mysql: {
    instant: ['timestamp null', (index) => `from_unixtime(${+instantOf(index) / 1000})`],
    clock: ['datetime', (index) => `'${CLOCKS[index]}'`],
  },
  sqlite: {
    instant: ['datetime', (index) => +instantOf(index)],
    seconds: ['integer', (index) => +instantOf(index) / 1000],
    iso: ['text', (index) => `'${instantOf(index).toISOString()}'`],
    clock: ['datetime', (index) => `'${CLOCKS[index]}'`],
  },
};

describe.each(['postgres', 'mysql', 'sqlite'] as const)('the bounds on %s', (dialect) => {
  if (!hasDatabase(dialect)) return test.skip('needs its server');
  const db = testDatabase(dialect);
  const columns = Object.entries({
    ...COLUMNS[dialect],
    day: ['date', (index: number) => `'${CLOCKS[index].slice(0, 10)}'`] as const,
  });
  const run = (more: object) => {
    const job = {
      name: 'r',
      database: db.url,
      out: temp('runs'),
      period: 'day',
      timeZone: 'Europe/Berlin',
      ...more,
    } as const;
    return runDumpJob([job], 'r', { period: '2024-03-31', log() {} });
  };
  const idsIn = (location: string, name: string) =>
    rowsOf(location, `${name}.csv`)
      .map(({ id }) => id)
      .join();

  beforeAll(() =>
    execute(
      db,
      `create table t (id integer, utc ${dialect === 'postgres' ? 'timestamp' : 'datetime'}, ${columns.map(([name, [type]]) => `${name} ${type}`)})`,
      `insert into t values ${CLOCKS.map((_, id) => `(${id}, '${instantOf(id).toISOString().slice(0, 19).replace('T', ' ')}', ${columns.map(([, [, value]]) => value(id))})`)}`,
    ),
  );

  test('take exactly the day on which the clocks change, from every kind of column', async () => {
    const marks = dialect === 'postgres' ? ['$1', '$2'] : ['?', '?'];
    const queries = {
      ...Object.fromEntries(
        columns.map(([name]) => [name, `select id from t a where a.${name} >= :periodStart and :periodEnd > ${name}`]),
      ),
      utc: 'select id from t where utc >= :periodStartUtc and utc < :periodEndUtc',
      own: {
        sql: `select id from t where id > ${marks[0]} and clock >= :periodStart and id < ${marks[1]}`,
        params: [-1, 3],
      },
    };
    const { location, manifest } = await run({
      queries,
      tables: { t: { where: 'instant >= :periodStart and instant < :periodEnd' } },
    });
    expect(manifest.files.map(({ table }) => [table, idsIn(location, table)])).toEqual(
      ['t', ...Object.keys(queries)].map((name) => [name, '1,2']),
    );
    expect([manifest, ...manifest.files].flatMap(({ warnings }) => warnings)).toEqual([]);
  });

  test('are reported where no SQL has them, and refused without a period', async () => {
    expect((await run({})).manifest.warnings).toMatchObject([{ code: 'OPTION_IGNORED' }]);
    const job = { name: 'r', database: db.url, out: temp('runs'), queries: { q: 'select :periodEnd' } };
    await expect(runDumpJob([job], 'r', { log() {} })).rejects.toThrow(
      'q: The SQL has :periodEnd, which needs a job with a period',
    );
  });

  if (dialect === 'postgres') return;
  test('are a guess beside an expression over instants', async () => {
    const queries = { q: 'select id from t where date(instant) = :periodStart' };
    const { manifest } = await run({ include: [], queries, timeZone: 'Pacific/Chatham' });
    expect(manifest.files[0].warnings).toMatchObject([{ code: 'VALUE_GUESSED' }]);
  });
});
