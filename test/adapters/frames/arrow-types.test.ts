import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toSource } from '../../../adapters/index.js';
import { exporters } from '../../support/exported.js';
import { readSource } from '../../support/read-source.js';

const { xlsx } = exporters();

/** The values of a frame's first column, as the adapter spells them. */
const spelled = async (frame: object) => (await readSource(toSource(frame))).rows.flat();

const of = (values: unknown[], type: arrow.DataType) => arrow.vectorFromArray(values, type);
const raw = (type: arrow.DataType, data: ArrayBufferView, length: number) =>
  arrow.makeVector(arrow.makeData({ type, data, length } as never));
const wide = (type: arrow.DataType, ...values: bigint[]) => raw(type, BigInt64Array.from(values), values.length);
function decimals(scale: number, ...values: bigint[]) {
  const words = values.flatMap((value) =>
    [0n, 32n, 64n, 96n].map((shift) => Number(BigInt.asUintN(32, value >> shift))),
  );
  return raw(new arrow.Decimal(scale, 38, 128), Uint32Array.from(words), values.length);
}
const field = (name: string, type: arrow.DataType) => new arrow.Field(name, type, true);
const MOMENT = BigInt(Date.UTC(2024, 2, 31, 0, 59, 59));
const LONG = 'longer than twelve bytes: é';

// biome-ignore format: a table
const CASES: [string, arrow.Vector, (string | null)[]][] = [
  ['int8', of([-128, null, 127], new arrow.Int8()), ['-128', null, '127']],
  ['uint32', of([0, 4294967295], new arrow.Uint32()), ['0', '4294967295']],
  ['int64', of([-(2n ** 63n), 2n ** 53n + 1n, -1n, null, 2n ** 40n], new arrow.Int64()), ['-9223372036854775808', '9007199254740993', '-1', null, '1099511627776']],
  ['uint64', of([2n ** 64n - 1n, 7n], new arrow.Uint64()), ['18446744073709551615', '7']],
  ['float16', of([0.5, 0.1, -2048, Number.NaN], new arrow.Float16()), ['0.5', '0.1', '-2048', null]],
  ['float32', of([0.1, 1234567.9, -1e-30, 3e38, Number.NaN, -Infinity], new arrow.Float32()), ['0.1', '1234567.9', '-1e-30', '3e+38', null, '-Infinity']],
  ['float64', of([0.1 + 0.2, Number.NaN, null], new arrow.Float64()), ['0.30000000000000004', null, null]],
  ['decimal', decimals(2, 1250n, -5n, 0n, -(2n ** 31n), 10n ** 37n + 1n), ['12.50', '-0.05', '0.00', '-21474836.48', `1${'0'.repeat(35)}.01`]],
  ['bool', of([true, null, false], new arrow.Bool()), ['true', null, 'false']],
  ['utf8', of(['é', '', null, '😀'], new arrow.Utf8()), ['é', '', null, '😀']],
  ['large utf8', of(['a', null, 'bc'], new arrow.LargeUtf8()), ['a', null, 'bc']],
  ['utf8 view', of(['short', LONG, null], new arrow.Utf8View()), ['short', LONG, null]],
  ['binary', of([Uint8Array.of(0, 255), null, Uint8Array.of(1)], new arrow.Binary()), ['00ff', null, '01']],
  ['fixed binary', of([Uint8Array.of(1, 2), Uint8Array.of(3, 4)], new arrow.FixedSizeBinary(2)), ['0102', '0304']],
  ['dictionary', of(['b', null, 'a', 'b'], new arrow.Dictionary(new arrow.Utf8(), new arrow.Int16())), ['b', null, 'a', 'b']],
  ['date32', raw(new arrow.DateDay(), Int32Array.of(-1, 19_792), 2), ['1969-12-31', '2024-03-10']],
  ['date64', wide(new arrow.DateMillisecond(), 86_400_000n, 1000n), ['1970-01-02', '1970-01-01 00:00:01']],
  ['timestamp[s]', wide(new arrow.TimestampSecond(), MOMENT / 1000n, -1n, 2n ** 62n), ['2024-03-31 00:59:59', '1969-12-31 23:59:59', '4611686018427387904 s']],
  ['timestamp[ms]', wide(new arrow.TimestampMillisecond(), MOMENT + 5n, -1n), ['2024-03-31 00:59:59.005', '1969-12-31 23:59:59.999']],
  ['timestamp[us]', wide(new arrow.TimestampMicrosecond(), MOMENT * 1000n + 999_999n, -1n), ['2024-03-31 00:59:59.999999', '1969-12-31 23:59:59.999999']],
  ['timestamp[ns]', wide(new arrow.TimestampNanosecond(), MOMENT * 1_000_000n + 999_999_999n, -1n), ['2024-03-31 00:59:59.999999999', '1969-12-31 23:59:59.999999999']],
  ['timestamp in a zone', wide(new arrow.TimestampMillisecond('Europe/Berlin'), MOMENT, MOMENT + 1000n), ['2024-03-31 01:59:59+01', '2024-03-31 03:00:00+02']],
  ['timestamp at an offset', wide(new arrow.TimestampMillisecond('+05:30'), 0n, 1n), ['1970-01-01 05:30:00+05:30', '1970-01-01 05:30:00.001+05:30']],
  ['time[s]', of([3661, null], new arrow.TimeSecond()), ['01:01:01', null]],
  ['time[ms]', of([1, 86_399_999], new arrow.TimeMillisecond()), ['00:00:00.001', '23:59:59.999']],
  ['time[ns]', wide(new arrow.TimeNanosecond(), 0n, 3_600_000_000_001n), ['00:00:00', '01:00:00.000000001']],
  ['duration[s]', wide(new arrow.DurationSecond(), 360_000n, -1n), ['100:00:00', '-00:00:01']],
  ['duration[us]', wide(new arrow.DurationMicrosecond(), 1_500_000n, -1n, -1_000_001n), ['00:00:01.5', '-00:00:00.000001', '-00:00:01.000001']],
  ['day and time interval', raw(new arrow.IntervalDayTime(), Int32Array.of(1, 1000, 0, 5), 2), ['24:00:01', '00:00:00.005']],
  ['month, day and nanosecond interval', raw(new arrow.IntervalMonthDayNano(), Int32Array.of(0, 2, 1e9, 0, 14, 3, 5e8, 0), 2), ['48:00:01', 'P14M3DT0.5S']],
  ['null', of([null, null], new arrow.Null()), [null, null]],
  ['list', of([[2n ** 60n, null], null, [], [1n]], new arrow.List(field('item', new arrow.Int64()))), ['[1152921504606846976,null]', null, '[]', '[1]']],
  ['fixed list', of([[0.1, Number.NaN], [Infinity, 2]], new arrow.FixedSizeList(2, field('item', new arrow.Float32()))), ['[0.1,null]', '["Infinity",2]']],
  ['struct', of([{ s: 'a"', on: new Date(0) }, null, { s: null, on: new Date(864e5) }], new arrow.Struct([field('s', new arrow.Utf8()), field('on', new arrow.DateDay())])), ['{"s":"a\\"","on":"1970-01-01"}', null, '{"s":null,"on":"1970-01-02"}']],
  ['map', of([new Map([[1, true]]), new Map([[2, false], [3, true]])], new arrow.Map_(field('entries', new arrow.Struct([field('key', new arrow.Int32()), field('value', new arrow.Bool())])) as never)), ['{"1":true}', '{"2":false,"3":true}']],
];

describe.each(CASES)('Arrow %s', (_, vector, expected) => {
  const table = new arrow.Table({ v: vector });

  it('is exact, also in slices and chunks', async () => {
    expect(await spelled(table)).toEqual(expected);
    expect(await spelled(table.slice(1))).toEqual(expected.slice(1));
    expect(await spelled({ v: vector.slice(1).concat(vector) })).toEqual([...expected.slice(1), ...expected]);
  });

  it('is the same after a trip through a file, in both libraries', async () => {
    const bytes = arrow.tableToIPC(table);
    expect(await spelled(arrow.tableFromIPC(bytes))).toEqual(expected);
    expect(await spelled(flechette.tableFromIPC(bytes, { useDate: true }))).toEqual(expected);
  });
});

it('reads a decimal with a negative scale', async () => {
  expect(await spelled({ v: decimals(-2, 12n, 0n) })).toEqual(['1200', '0']);
});

it('reads run-end encoding, and keeps the types of a union', async () => {
  const types = {
    run: flechette.runEndEncoded(flechette.int32(), flechette.utf8()),
    dense: flechette.union(1, [flechette.float64(), flechette.utf8()], [3, 5], (value) =>
      typeof value === 'number' ? 3 : 5,
    ),
    sparse: flechette.union(0, [flechette.float64(), flechette.utf8()], [3, 5], (value) =>
      typeof value === 'number' ? 3 : 5,
    ),
  };
  const table = flechette.tableFromArrays(
    { run: ['a', 'a', 'b'], dense: [1.5, '2', 3], sparse: ['x', 2, '3'] },
    { types },
  );
  expect((await xlsx(table)).rows.slice(1)).toEqual([
    ['a', 1.5, 'x'],
    ['a', '2', 2],
    ['b', 3, '3'],
  ]);
  const unions = arrow.tableFromIPC(flechette.tableToIPC(table.select(['dense', 'sparse']), {}) as Uint8Array);
  expect((await xlsx(unions.slice(1))).rows.slice(1)).toEqual([
    ['2', 2],
    [3, '3'],
  ]);
});

it('repairs and reports text that is not UTF-8', async () => {
  const data = arrow.makeData({
    type: new arrow.Utf8(),
    valueOffsets: Int32Array.of(0, 2, 3),
    data: Buffer.from('aé'),
    length: 2,
  });
  const { rows, report } = await xlsx(new arrow.Table({ v: arrow.makeVector(data) }));
  expect(rows.flat()).toEqual(['v', 'a\ufffd', '\ufffd']);
  expect(report.warnings).toMatchObject([{ code: 'CHARACTER_REPLACED', count: 2 }]);
});

describe('for any value', () => {
  const settings = { seed: 4, numRuns: 30 };
  const some = <T>(value: fc.Arbitrary<T>) => fc.array(value, { minLength: 200, maxLength: 200 });

  it('a float32 gets the fewest digits that read back the same', () =>
    fc.assert(
      fc.asyncProperty(some(fc.float({ noNaN: true, noDefaultInfinity: true })), async (values) => {
        const shortest = (value: number) =>
          [1, 2, 3, 4, 5, 6, 7, 8, 9]
            .map((digits) => Number(value.toPrecision(digits)))
            .find((x) => Math.fround(x) === value);
        expect(await spelled({ v: Float32Array.from(values) })).toEqual(values.map((value) => String(shortest(value))));
      }),
      settings,
    ));

  it('a timestamp keeps its nanoseconds', () =>
    fc.assert(
      fc.asyncProperty(some(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)), async (values) => {
        const found = (await spelled({ v: wide(new arrow.TimestampNanosecond(), ...values) })).map((text) => {
          const [clock, fraction = ''] = String(text).split('.');
          return BigInt(Date.parse(`${clock}Z`)) * 1_000_000n + BigInt(fraction.padEnd(9, '0'));
        });
        expect(found).toEqual(values);
      }),
      settings,
    ));

  it('a decimal keeps its digits', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 12 }),
        some(fc.bigInt(-(2n ** 33n), 2n ** 33n)),
        async (scale, values) => {
          const found = (await spelled({ v: decimals(scale, ...values) })).map((text) => String(text).split('.'));
          expect(found.map((parts) => [BigInt(parts.join('')), parts[1].length])).toEqual(
            values.map((value) => [value, scale]),
          );
        },
      ),
      settings,
    ));
});
