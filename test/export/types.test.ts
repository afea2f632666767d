import { describe, expect, it } from 'vitest';
import { typedSource } from '../support/sheets.js';
import { exporter, utc } from './support.js';

const run = exporter();
const one = (type, values, options?) => run(typedSource({ a: [type, ...values] }, 2), options);
const cents = { type: 'decimal', precision: 30, scale: 2 };

describe('default formats', () => {
  it.each([
    ['integer', '-12', -12, '0'],
    [cents, '12.50', 12.5, '0.00'],
    [{ type: 'decimal', scale: 0 }, '12', 12, '0'],
    ['decimal', '0.125', 0.125, undefined],
    ['float', '1e-07', 1e-7, undefined],
    ['float', '-0', 0, undefined],
    ['money', '-1234.50', -1234.5, '#,##0.00'],
    ['boolean', 'f', false, undefined],
    ['date', '2024-02-29', utc('2024-02-29T00:00'), 'yyyy-mm-dd'],
    ['timestamp', '2024-03-10 02:30:00', utc('2024-03-10T02:30'), 'yyyy-mm-dd hh:mm:ss'],
    ['timestamptz', '2024-03-10 02:30:00.25+09', utc('2024-03-10T02:30:00.250'), 'yyyy-mm-dd hh:mm:ss.000'],
    ['time', '13:30:00', utc('1899-12-30T13:30'), 'hh:mm:ss'],
    ['duration', '1 day -02:00:00', utc('1899-12-30T22:00'), '[h]:mm:ss'],
    ['binary', '\\x00ff', '0x00FF', undefined],
    ['error', '#N/A', { error: '#N/A' }, undefined],
  ])('%j %s', async (type, text, value, format) => {
    const { sheet, codes } = await one(type, [text], { strict: true });
    expect([sheet.getCell('A2').value, sheet.getCell('A2').numFmt, codes]).toEqual([value, format, []]);
  });

  it('shows fractions in the whole column when one value has them', async () => {
    const { sheet } = await one('time', ['01:00:00', '02:00:00', '03:00:00.5']);
    expect(sheet.getCell('A2').numFmt).toBe('hh:mm:ss.000');
  });

  it('gives way to formats by type, then by column, and can be turned off', async () => {
    const data = () =>
      typedSource({ a: ['integer', '1'], b: ['integer', '2'], c: ['timestamptz', '2024-01-01 00:00Z'] });
    const formats = ({ sheet }) => ['A2', 'B2', 'C2'].map((cell) => sheet.getCell(cell).numFmt);
    const options = {
      formats: { number: '#,##0', timestamp: 'dd.mm.yyyy' },
      columns: { b: { numberFormat: 'percent' } },
    };
    expect(formats(await run(data(), options))).toEqual(['#,##0', '0.00%', 'dd.mm.yyyy']);
    expect(formats(await run(data(), { formats: false }))).toEqual([undefined, undefined, undefined]);
  });
});

describe('long numbers', () => {
  it('turn their whole column to text, wherever they stand', async () => {
    const { column, report } = await one(cents, ['1.50', null, '-2.00', '12345678901234.56']);
    expect(column).toEqual(['1.50', null, '-2.00', '12345678901234.56']);
    expect(report.warnings).toMatchObject([
      { code: 'LONG_NUMBERS_AS_TEXT', sheet: 'Sheet1', column: 'a', count: 1, firstRow: 4 },
    ]);
    expect(report.sheets[0].columns[0].type).toBe('text');
  });

  it('do not count leading zeros or trailing fraction zeros', async () => {
    const { column, codes } = await one({ type: 'decimal', scale: 20 }, [
      '999999999999999.00000',
      '0.00000123456789012345',
    ]);
    expect([column, codes]).toEqual([[999999999999999, 0.00000123456789012345], []]);
  });

  it('are rounded and reported when asked, unless strict', async () => {
    const values = ['1234567890123456789', '1000000000000000000'];
    const { column, report } = await one('integer', values, { longNumbers: 'number' });
    expect(column).toEqual(values.map(Number));
    expect(report.warnings).toMatchObject([{ code: 'NUMBER_ROUNDED', count: 1 }]);
    await expect(one('integer', values, { longNumbers: 'number', strict: true })).rejects.toMatchObject({
      code: 'DATA_LOSS',
      row: 1,
      column: 'a',
    });
  });

  it('are rounded without a scale, unless a whole part is too long', async () => {
    const third = '0.33333333333333333333';
    expect(await one('decimal', [third])).toMatchObject({ column: [1 / 3], codes: ['NUMBER_ROUNDED'] });
    const both = [third, '1234567890123456.5'];
    expect(await one('decimal', both, { strict: true })).toMatchObject({
      column: both,
      codes: ['LONG_NUMBERS_AS_TEXT'],
    });
  });

  it('stay exact when they come after the look-ahead', async () => {
    const { column, codes } = await one('integer', ['1', '2', '3', '1234567890123456'], { lookahead: 1 });
    expect([column, codes]).toEqual([[1, 2, 3, '1234567890123456'], ['LONG_NUMBERS_AS_TEXT']]);
  });
});

describe('values that no cell can hold', () => {
  it.each([
    ['float', 'NaN'],
    ['float', '5e-324'],
    ['decimal', `1${'0'.repeat(400)}`],
    ['date', '1899-12-31'],
    ['date', '10000-01-01'],
    ['date', '2024-01-01 BC'],
    ['date', '2023-02-29'],
    ['date', '2024-00-10'],
    ['timestamptz', '2024-01-01 00:00:00+00 BC'],
    ['time', '24:00:00'],
    ['duration', '-00:00:00.0001'],
    ['duration', '1 mon 2 days'],
    ['duration', '99999999 days'],
    ['boolean', 'yes'],
  ])('%s %s stays text', async (type, text) => {
    expect(await one(type, [text], { strict: true })).toMatchObject({ column: [text], codes: ['VALUE_AS_TEXT'] });
  });

  it('take nullText and infinityText', async () => {
    const { column, codes } = await one('float', [null, 'Infinity', '-Infinity'], {
      nullText: 'n/a',
      infinityText: 'inf',
    });
    expect([column, codes]).toEqual([['n/a', 'inf', '-inf'], []]);
  });
});

describe('times', () => {
  it('are cut to the millisecond, which is reported', async () => {
    const { column, codes } = await one('timestamp', ['2024-12-31 23:59:59.9999']);
    expect([column, codes]).toEqual([[utc('2024-12-31T23:59:59.999')], ['TIME_CUT']]);
  });

  it('move to timeZone if they are instants, and only then', async () => {
    const data = typedSource({
      a: ['timestamptz', '2024-03-31 00:59:59+00', '2024-03-31 06:30:00+05:30'],
      b: ['timestamp', '2024-03-31 02:30:00'],
    });
    const { rows } = await run(data, { timeZone: 'Europe/Berlin' });
    expect(rows.slice(1)).toEqual([
      [utc('2024-03-31T01:59:59'), utc('2024-03-31T02:30')],
      [utc('2024-03-31T03:00'), null],
    ]);
  });
});

describe('a flag column', () => {
  const flag = { type: 'integer', flag: true };
  it('is boolean only if it holds nothing but 0 and 1', async () => {
    expect((await one(flag, ['0', '1'])).column).toEqual([false, true]);
    expect(await one(flag, ['0', '1', '2'])).toMatchObject({ column: [0, 1, 2], codes: ['COLUMN_RETYPED'] });
  });

  it('stays a number to be summed', async () => {
    const { column } = await one(flag, ['1', '1'], { columns: { a: { total: 'sum' } } });
    expect(column).toMatchObject([1, 1, { result: 2 }]);
  });
});

describe('the type option', () => {
  it('reads text as numbers and dates, and reports what is neither', async () => {
    const numbers = await one('text', ['007', '+1.50', 'n/a'], { columns: { a: { type: 'number' } } });
    expect(numbers).toMatchObject({ column: [7, 1.5, 'n/a'], codes: ['VALUE_AS_TEXT'] });
    expect((await run([{ a: '2024-03-10' }], { columns: { a: { type: 'date' } } })).column).toEqual([
      utc('2024-03-10T00:00'),
    ]);
  });

  it('writes numbers as their text', async () => {
    expect((await one(cents, ['1.50'], { columns: { a: { type: 'text' } } })).column).toEqual(['1.50']);
  });
});

describe('map', () => {
  it('sees exact values, the row and its index', async () => {
    const seen = [];
    const data = typedSource({
      id: ['integer', '9007199254740993'],
      price: [cents, '1.50'],
      day: ['date', '2024-03-10'],
    });
    await run(data, { columns: { id: { map: (...given) => seen.push(given) } } });
    expect(seen).toEqual([[9007199254740993n, { id: 9007199254740993n, price: 1.5, day: utc('2024-03-10T00:00') }, 0]]);
  });

  it('keeps the format of a decimal column, and gives integers that became fractions their places', async () => {
    const data = typedSource({ a: [cents, '0.10'], b: ['integer', '100', '150'] });
    const { sheet, codes } = await run(data, {
      columns: { a: { map: (a) => a && a + 0.2 }, b: { map: (b) => b / 100 } },
    });
    expect(['A2', 'B2', 'B3'].map((cell) => [sheet.getCell(cell).value, sheet.getCell(cell).numFmt])).toEqual([
      [0.1 + 0.2, '0.00'],
      [1, '0.0'],
      [1.5, '0.0'],
    ]);
    expect(codes).toEqual([]);
  });

  it('does not move a clock time that it returns', async () => {
    const map = (time) => new Date(time.getTime() + 60_000);
    const { column } = await one('timestamp', ['2024-01-01 10:00:00'], {
      timeZone: 'Asia/Tokyo',
      columns: { a: { map } },
    });
    expect(column).toEqual([utc('2024-01-01T10:01')]);
  });

  it('fails with the place and the cause', async () => {
    const cause = new Error('no');
    const map = (value) => (value < 3 ? value : Promise.reject(cause));
    await expect(one('integer', ['1', '2', '3'], { columns: { a: { map } } })).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      row: 3,
    });
    const thrower = () => {
      throw cause;
    };
    await expect(one('integer', ['1'], { columns: { a: { map: thrower } } })).rejects.toMatchObject({
      code: 'CALLBACK_FAILED',
      sheet: 'Sheet1',
      row: 1,
      column: 'a',
      cause,
    });
  });
});
