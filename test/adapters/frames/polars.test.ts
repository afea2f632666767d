import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { exporters } from '../../support/exported.js';
import { hasPolars, pl } from '../../support/polars.js';

const { csv, cells, xlsx } = exporters();

describe.runIf(hasPolars())('a polars frame', () => {
  const from = (name: string, values: (string | null)[]) => pl.Series(name, values, pl.Utf8);
  const int64 = (name: string, value: string) => from(name, [value, null]).cast(pl.Int64);

  it('keeps every declared type', async () => {
    const frame = pl.DataFrame([
      int64('long', '9007199254740993'),
      pl.Series('single', [0.1, Number.NaN], pl.Float32),
      from('price', ['12.5', null]).cast(pl.Decimal(10, 2)),
      from('kind', ['007', null]).cast(pl.Categorical),
      pl.Series('day', [19_792, null], pl.Int32).cast(pl.Date),
      int64('clock', '1710037800000000').cast(pl.Datetime('us')),
      int64('zoned', '1710037800000000000').cast(pl.Datetime('ns', 'Asia/Tokyo')),
      int64('time', '43200000000000').cast(pl.Time),
      int64('span', '129600000000').cast(pl.Duration('us')),
      pl.Series('list', [[1, 2], null]),
      pl.DataFrame([int64('id', '9007199254740993')]).toStruct('struct'),
    ]);
    const { rows, sheet } = await xlsx(frame);
    const days = (count: number) => new Date(Date.UTC(1899, 11, 30) + count * 86_400_000);
    expect(rows.slice(1)).toEqual([
      [
        ...['9007199254740993', 0.1, 12.5, '007', new Date('2024-03-10')],
        ...[new Date('2024-03-10T02:30:00Z'), new Date('2024-03-10T11:30:00Z'), days(0.5), days(1.5)],
        ...['[1,2]', '{"id":9007199254740993}'],
      ],
      [...Array(10).fill(null), '{"id":null}'],
    ]);
    expect(['C2', 'E2', 'H2', 'I2'].map((cell) => sheet.getCell(cell).numFmt)).toEqual([
      '0.00',
      'yyyy-mm-dd',
      'hh:mm:ss',
      '[h]:mm:ss',
    ]);
  });

  it('may be chunked, filtered, sorted, sliced or lazy', async () => {
    const half = (start: number) => pl.DataFrame({ n: Array.from({ length: 3000 }, (_, n) => start + n) });
    const frame = pl.concat([half(0), half(3000)], { rechunk: false, how: 'vertical' });
    const odd = pl.col('n').modulo(2).eq(1);
    const expected = ['n', ...Array.from({ length: 2990 }, (_, n) => String(5979 - 2 * n))];
    expect((await csv(frame)).length).toBe(6001);
    expect((await csv(frame.filter(odd).sort('n', true).slice(10, 5000))).flat()).toEqual(expected);
    expect((await csv(frame.lazy().filter(odd).sort('n', true).slice(10, 5000))).flat()).toEqual(expected);
  });

  it('may have columns that hide its own members', async () => {
    const frame = pl.DataFrame({ height: [1], width: [2], columns: [3], slice: [4], batches: [5] });
    expect((await cells(frame))[1]).toEqual([1, 2, 3, 4, 5]);
  });

  it('may be a series, empty, or end just where a slice does', async () => {
    expect(await cells(pl.Series('s', ['a']))).toEqual([['s'], ['a']]);
    expect(await csv(pl.DataFrame({ a: [1], b: ['x'] }).head(0))).toEqual([['a', 'b']]);
    expect((await csv(pl.Series('s', Array(64).fill('a')))).length).toBe(65);
  });

  it('may hold bytes, or nothing but nulls', async () => {
    const frame = pl.DataFrame({ bytes: ['ab'], none: [1] }).withColumn(pl.lit(null).alias('none'));
    const binary = arrow.tableToIPC(
      new arrow.Table({ bytes: arrow.vectorFromArray([Uint8Array.of(0, 255)], new arrow.Binary()) }),
      'file',
    );
    expect((await cells(frame.withColumn(pl.readIPC(Buffer.from(binary)).getColumn('bytes'))))[1]).toEqual([
      '0x00FF',
      null,
    ]);
  });

  it('fails with the cause when a lazy plan does', async () => {
    const plan = pl
      .DataFrame({ a: [1] })
      .lazy()
      .select('missing');
    await expect(csv(plan)).rejects.toMatchObject({
      code: 'SOURCE_FAILED',
      message: expect.stringContaining('missing'),
    });
  });
});
