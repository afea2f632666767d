import { runInNewContext } from 'node:vm';
import { TZDate } from '@date-fns/tz';
import { Temporal } from '@js-temporal/polyfill';
import * as bson from 'bson';
import dayjs from 'dayjs';
import dayjsDuration from 'dayjs/plugin/duration.js';
import dayjsUtc from 'dayjs/plugin/utc.js';
import ExcelJS from 'exceljs';
import { DateTime, Duration } from 'luxon';
import moment from 'moment';
import { describe, expect, it } from 'vitest';
import { typed, Workbook } from '../../packages/rowcast/workbook.js';
import { exporters } from '../support/exported.js';
import { tempFiles } from '../support/files.js';

dayjs.extend(dayjsUtc);
dayjs.extend(dayjsDuration);

const { csv, cells, xlsx } = exporters();
const file = tempFiles();
const NOON = '2024-03-10T12:00:00Z';
const UUID = '15bd6aa2-18b9-43a5-86c9-0b74235c0415';
const ID = '65eda0c09d7fbc328118737d';
const clock = (text: string) => new Date(`${text}Z`);
const hours = (count: number) => new Date(Date.UTC(1899, 11, 30) + count * 3_600_000);
const noon = new Date(NOON);
const evening = clock('2024-03-10T21:00');
const grown = new bson.Binary();
grown.put(0xff);

const inTokyo = {
  Luxon: DateTime.fromISO(NOON, { zone: 'Asia/Tokyo' }),
  moment: moment(NOON).utcOffset(540),
  'Day.js': dayjs(NOON).utcOffset(540),
  TZDate: new TZDate(NOON, 'Asia/Tokyo'),
  ZonedDateTime: Temporal.Instant.from(NOON).toZonedDateTimeISO('Asia/Tokyo'),
};

const CASES: Record<string, [value: object, cell: unknown]> = {
  'foreign Date': [runInNewContext(`new Date('${NOON}')`), noon],
  'foreign Uint8Array': [runInNewContext('Uint8Array.of(0, 255)'), '0x00FF'],
  'foreign ArrayBuffer': [runInNewContext('Uint8Array.of(0, 255).buffer'), '0x00FF'],
  DataView: [new DataView(Uint8Array.of(1, 2, 3).buffer, 1, 1), '0x02'],
  Luxon: [DateTime.fromISO(NOON), noon],
  moment: [moment(NOON), noon],
  'Day.js': [dayjs(NOON), noon],
  Instant: [Temporal.Instant.from(NOON), noon],
  ...Object.fromEntries(Object.entries(inTokyo).map(([name, value]) => [`zoned ${name}`, [value, evening]])),
  PlainDate: [Temporal.PlainDate.from('2024-03-10').withCalendar('hebrew'), new Date('2024-03-10')],
  PlainDateTime: [Temporal.PlainDateTime.from('2024-03-10T02:30'), clock('2024-03-10T02:30')],
  PlainTime: [Temporal.PlainTime.from('18:00'), hours(18)],
  PlainYearMonth: [Temporal.PlainYearMonth.from('2024-03'), '2024-03'],
  PlainMonthDay: [Temporal.PlainMonthDay.from('03-10'), '03-10'],
  'Temporal Duration': [Temporal.Duration.from({ days: 1, hours: 6 }), hours(30)],
  'Luxon Duration': [Duration.fromObject({ hours: 1.5 }), hours(1.5)],
  'moment duration': [moment.duration(90, 'minutes'), hours(1.5)],
  'Day.js duration': [dayjs.duration(90, 'minutes'), hours(1.5)],
  'negative duration': [Temporal.Duration.from('-PT1H30M'), '-01:30:00'],
  months: [Temporal.Duration.from({ months: 14 }), 'P14M'],
  Decimal128: [bson.Decimal128.fromString('19.99'), 19.99],
  'Decimal128 with exponent': [bson.Decimal128.fromString('1.50E+3'), 1500],
  Long: [bson.Long.fromNumber(-42), -42],
  'long Long': [bson.Long.fromString('9007199254740993'), '9007199254740993'],
  Int32: [new bson.Int32(7), 7],
  Double: [new bson.Double(0.1), 0.1],
  Binary: [grown, '0xFF'],
  UUID: [new bson.UUID(UUID), UUID],
  'UUID as Binary': [new bson.UUID(UUID).toBinary(), UUID],
  ObjectId: [new bson.ObjectId(ID), ID],
  Timestamp: [new bson.Timestamp({ t: 1_700_000_000, i: 2 }), '7301444403200000002'],
  MinKey: [new bson.MinKey(), 'MinKey'],
};
const names = Object.keys(CASES);
const values = names.map((name) => CASES[name][0]);
const byName = (row: unknown[]) => Object.fromEntries(names.map((name, at) => [name, row[at]]));
const expected = byName(names.map((name) => CASES[name][1]));

async function written(row: unknown[], options = {}) {
  const path = file('book.xlsx');
  const book = new Workbook(options);
  book.addSheet('Data').writeRow('A1', row);
  await book.save(path);
  const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(path)).worksheets;
  return row.map((_, column) => sheet.getCell(1, column + 1).value);
}

describe('the values of other realms and of libraries', () => {
  it('are what they stand for in rows', async () => {
    expect(byName((await cells([byName(values)]))[1])).toEqual(expected);
  });

  it('are the same in a frame', async () => {
    expect(byName((await cells(byName(values.map((value) => [value]))))[1])).toEqual(expected);
  });

  it('are the same in a workbook', async () => {
    expect(byName(await written(values))).toEqual(expected);
    expect(await written([typed(inTokyo.Luxon, 'date'), typed(bson.Long.fromNumber(7), 'text')])).toEqual([
      evening,
      '7',
    ]);
  });

  it('show in timeZone rather than in their own zone, unless they have none', async () => {
    const row = [...Object.values(inTokyo), Temporal.PlainDateTime.from('2024-03-10T14:00')];
    const shown = row.map(() => clock('2024-03-10T14:00'));
    expect((await cells([row], { timeZone: '+02:00' }))[1]).toEqual(shown);
    expect(await written(row, { timeZone: '+02:00' })).toEqual(shown);
  });

  it('keep their nanoseconds in CSV, also before 1970', async () => {
    const row = [Temporal.Instant.from('1969-12-31T23:59:59.999999999Z'), Temporal.Duration.from('PT1.000000001S')];
    expect((await csv([row]))[1]).toEqual(['1969-12-31 23:59:59.999999999+00', '00:00:01.000000001']);
  });

  it('are reported in rows, and missing in a frame, when they are invalid dates', async () => {
    const invalid = [DateTime.invalid('no'), moment.invalid(), dayjs('no'), runInNewContext('new Date(NaN)')];
    const { rows, report } = await xlsx(invalid.map((a) => ({ a })));
    expect(rows.slice(1).flat()).toEqual(invalid.map(() => 'Invalid Date'));
    expect(report.warnings).toMatchObject([{ code: 'VALUE_AS_TEXT', count: 4 }]);
    expect((await csv({ a: invalid, b: [1, 2, 3, 4] })).slice(1).map(([a]) => a)).toEqual([null, null, null, null]);
  });

  it('keep their values inside JSON', async () => {
    const mongo = [bson.Decimal128.fromString('19.99'), bson.Long.fromString('9007199254740993'), grown];
    const ids = [new bson.ObjectId(ID), new bson.UUID(UUID).toBinary()];
    const foreign = runInNewContext(
      `[new Map([['a', new Set([1])]]), { b: new Date(0) }, new Error('no'), new ArrayBuffer(1)]`,
    );
    expect((await csv([{ mongo, ids, foreign }]))[1]).toEqual([
      '[19.99,9007199254740993,"0xFF"]',
      `["${ID}","${UUID}"]`,
      '[{"a":[1]},{"b":"1970-01-01T00:00:00.000Z"},"Error: no","0x00"]',
    ]);
  });

  it('are not imitated by parsed JSON', async () => {
    expect((await csv([[1, { _bsontype: 'Long', isLuxonDateTime: true }]]))[1][1]).toBe(
      '{"_bsontype":"Long","isLuxonDateTime":true}',
    );
  });
});

describe('another realm', () => {
  it('gives rows, maps, objects and errors as this one does', async () => {
    const rows = runInNewContext(`[new Map([['a', 1]]), { a: new (class { b = 2 })() }, { a: new Error('no') }]`);
    expect(await csv(rows)).toEqual([['a'], ['1'], ['{"b":2}'], ['Error: no']]);
    expect((await csv(runInNewContext(`[[1, { a: 1 }]]`)))[1]).toEqual(['1', '{"a":1}']);
    expect((await csv(runInNewContext(`[{ a: new Map([['b', 1]]) }]`), { select: ['a.b'] }))[1]).toEqual(['1']);
  });

  it.each(['[{ a: Promise.resolve() }]', '[{ a: [Promise.resolve()] }]', '[new Date()]', '[new Uint8Array(1)]'])(
    'has %s refused',
    async (code) => {
      await expect(csv(runInNewContext(code))).rejects.toThrow(/a promise|a date|bytes/);
    },
  );

  it('has its values matched by the converters for built-in classes, but not by name alone', async () => {
    class Money {}
    const row = runInNewContext('({ a: new Date(0), b: new TypeError(), c: new (class Money {})() })');
    const converters = [Date, Error, Money].map((type) => ({ type, convert: () => ({ value: type.name }) }));
    expect((await csv([row], { converters }))[1]).toEqual(['Date', 'Error', '{}']);
  });
});
