import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import { dumpDatabase } from '../../../packages/dump/index.js';
import { exportRows, exportStream } from '../../../packages/rowcast/index.js';
import { convertWorkbook } from '../../../packages/rowcast/read.js';
import { typed, Workbook } from '../../../packages/rowcast/workbook.js';
import { testDatabase } from '../../support/databases.js';
import { tempFiles } from '../../support/files.js';
import { typedSource } from '../../support/sheets.js';

const file = tempFiles();

async function exported(data, csv = {}, options = {}) {
  const stream = exportStream(data, { format: 'csv', header: false, csv: { bom: false, ...csv }, ...options });
  const text = Buffer.concat(await stream.toArray()).toString();
  return { lines: text.split('\r\n').slice(0, -1), text, warnings: (await stream.report).warnings };
}

describe('the formula guard', () => {
  it('leaves alone text that is only a negative number', async () => {
    const texts = ['-12.50', '-7', '-.5', '-12,5', '-1,234.50', '-1.234,50', '-1e-5'];
    const { text, warnings } = await exported(texts.map((a) => ({ a })));
    expect([parse(text).flat(), warnings]).toEqual([texts, []]);
  });

  it('guards whatever is more than that', async () => {
    const texts = ['-', '-1+1', '-1-1', '--1', '-1\n=1', '-1\n', '-E1', '-1e', '-1 ', '+1', '-1.2.3'];
    expect(parse((await exported(texts.map((a) => ({ a })))).text).flat()).toEqual(texts.map((text) => `'${text}`));
  });
});

describe('date patterns', () => {
  const patterns = { dateFormat: 'dd.MM.yyyy', timestampFormat: "yyyyMMdd'T'HHmmss.SSSSSSXXX" };

  it('spell each type, in the zone asked for, and leave what is no date', async () => {
    const source = typedSource({
      day: ['date', '2024-03-10', 'infinity'],
      at: ['timestamptz', '2024-06-30 23:30:00.123456+00', '1850-01-01 00:00:00+05:30'],
    });
    expect((await exported(source, patterns)).lines).toEqual([
      '10.03.2024,20240630T233000.123456Z',
      'infinity,18500101T000000.000000+05:30',
    ]);
    const moved = await exported(source, { ...patterns, dialect: 'plain' }, { timeZone: 'Europe/Berlin' });
    expect(moved.lines[0]).toBe('10.03.2024,20240701T013000.123456+02:00');
  });

  it('agree with Luxon', async () => {
    const timestampFormat = "EEEE, EEE d dd M MM MMM MMMM yy yyyy 'at' H:m:s HH:mm:ss.SSS h hh a";
    const range = { min: new Date('1000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true };
    const dates = fc.sample(fc.date(range), { seed: 14, numRuns: 300 });
    const { text } = await exported(
      dates.map((at) => ({ at })),
      { timestampFormat },
    );
    expect(parse(text).flat()).toEqual(
      dates.map((at) => DateTime.fromJSDate(at, { zone: 'utc' }).setLocale('en-US').toFormat(timestampFormat)),
    );
  });

  it.each(['yyyy-mm-dd', 'YYYY-MM-DD', '%Y-%m-%d', 'yyyy-MM-dd HH:MM', 'HH:mm:SS', 'hh:mm', "d 'of", '', 5])(
    'cannot be %j',
    async (timestampFormat) => {
      await expect(exportRows([], file('a.csv'), { csv: { timestampFormat } })).rejects.toMatchObject({
        code: 'INVALID_OPTION',
        message: expect.stringContaining('csv.timestampFormat'),
      });
    },
  );

  it('are reported where they miss', async () => {
    const wrongKind = await exported([{ at: new Date(0) }], { dateFormat: 'dd.MM.yyyy' });
    expect(wrongKind.warnings).toMatchObject([
      { code: 'OPTION_IGNORED', column: 'at', message: expect.stringContaining('timestampFormat') },
    ]);
    const zoneless = await exported(typedSource({ at: ['timestamp', '2024-03-10 02:30'] }), {
      timestampFormat: 'HH:mmX',
    });
    expect(zoneless).toMatchObject({ lines: ['02:30'], warnings: [{ code: 'OPTION_IGNORED', column: 'at' }] });
  });
});

describe('csv.null', () => {
  it('is bare, and a value that equals it is quoted', async () => {
    const rows = [[null, '\\N', '', 0]];
    expect((await exported(rows, { null: '\\N' })).lines).toEqual(['\\N,"\\N","",0']);
    expect((await exported(rows, { null: '0', quote: 'all' })).lines).toEqual(['0,"\\N","","0"']);
  });

  it('overrides nullText, and says so', async () => {
    const { lines, warnings } = await exported([[null, 1]], { null: '' }, { nullText: 'n/a' });
    expect([lines, warnings]).toMatchObject([[',1'], [{ code: 'OPTION_IGNORED' }]]);
  });

  it.each([
    ['a.csv', 'a,b'],
    ['a.tsv', 'a\tb'],
    ['a.csv', '""'],
    ['a.csv', '\n'],
  ])('cannot need quotes in %s: %j', async (name, mark) => {
    await expect(exportRows([[1]], file(name), { csv: { null: mark } })).rejects.toThrow(/csv\.null/);
  });
});

describe('the three options', () => {
  const csv = { dateFormat: 'dd.MM.yyyy', timestampFormat: 'dd.MM.yyyy HH:mm', null: 'NULL', bom: false };
  const LINE = '10.03.2024,10.03.2024 13:30,NULL,"NULL"\r\n';
  const db = testDatabase('sqlite');

  it('apply to a workbook and to a conversion', async () => {
    const [direct, xlsx, converted] = [file('a.csv'), file('a.xlsx'), file('b.csv')];
    const book = new Workbook();
    book.addSheet('Data').writeRow('A1', [typed('2024-03-10', 'date'), new Date('2024-03-10T13:30Z'), null, 'NULL']);
    await book.save(direct, { csv });
    await book.save(xlsx);
    await convertWorkbook(xlsx).save(converted, { csv });
    expect([direct, converted].map((path) => readFileSync(path, 'utf8'))).toEqual([LINE, LINE]);
  });

  it('apply to a dump', async () => {
    await db.knex.raw('create table t (a date, b datetime, c text, d text)');
    await db.knex.raw("insert into t values ('2024-03-10', '2024-03-10 13:30:00', null, 'NULL')");
    const { location } = await dumpDatabase(db.url, file('dumps'), { csv });
    expect(readFileSync(join(location, 't.csv'), 'utf8')).toBe(`a,b,c,d\r\n${LINE}`);
  });
});
