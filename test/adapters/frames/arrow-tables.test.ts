import { PassThrough, Readable } from 'node:stream';
import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { toSource } from '../../../adapters/index.js';
import { exporters } from '../../support/exported.js';
import { readSource } from '../../support/read-source.js';

const { csv, cells, xlsx } = exporters();
const numbers = Array.from({ length: 10_000 }, (_, n) => n);
const table = new arrow.Table({
  n: arrow.vectorFromArray(
    numbers.map((n) => (n % 3 ? n : null)),
    new arrow.Int32(),
  ),
  even: arrow.vectorFromArray(numbers.map((n) => n % 2 === 0)),
  name: arrow.vectorFromArray(numbers.map((n) => `name ${n % 7}`)),
});
const expected = (start: number, end: number) =>
  numbers.slice(start, end).map((n) => [n % 3 ? n : null, n % 2 === 0, `name ${n % 7}`]);
const chunked = table.slice(5, 14).concat(table.slice(14, 14), table.slice(14, 30));

describe('an Arrow table', () => {
  it('may be sliced off a byte boundary and span batches', async () => {
    const text = expected(13, 5001).map((row) => row.map((value) => value?.toString() ?? null));
    expect((await readSource(toSource(table.slice(13, 5001)))).rows).toEqual(text);
  });

  it('may be chunked, or a single record batch', async () => {
    expect((await cells(chunked)).slice(1)).toEqual(expected(5, 30));
    expect((await cells(chunked.batches[0])).slice(1)).toEqual(expected(5, 14));
    await expect(cells(chunked.batches)).rejects.toThrow(/Give a Table/);
  });

  it('has its header and declared types without rows', async () => {
    for (const empty of [table.slice(0, 0), new arrow.Table(table.schema)]) {
      const { rows, report } = await xlsx(empty);
      expect(rows[0]).toEqual(['n', 'even', 'name']);
      expect(report.sheets[0].columns).toMatchObject([
        { type: 'integer', nativeType: 'int32' },
        { type: 'boolean' },
        { type: 'text', nativeType: 'dictionary<utf8>' },
      ]);
    }
  });

  it("shows instants in the column's zone, or in timeZone, and leaves clock times alone", async () => {
    const noon = [new Date('2024-07-01T12:00:00Z')];
    const times = new arrow.Table({
      zoned: arrow.vectorFromArray(noon, new arrow.TimestampMicrosecond('Asia/Tokyo')),
      clock: arrow.vectorFromArray(noon, new arrow.TimestampMicrosecond()),
    });
    expect((await cells(times))[1]).toEqual([new Date('2024-07-01T21:00:00Z'), noon[0]]);
    expect((await cells(times, { timeZone: 'America/New_York' }))[1]).toEqual([
      new Date('2024-07-01T08:00:00Z'),
      noon[0],
    ]);
  });

  it('with a column that cannot be read names it, unless select leaves it out', async () => {
    const odd = new arrow.Table({
      n: arrow.vectorFromArray([1]),
      at: arrow.vectorFromArray([new Date(0)], new arrow.TimestampMillisecond('Mars/Olympus')),
    });
    await expect(csv(odd)).rejects.toMatchObject({ code: 'INVALID_SOURCE', column: 'at' });
    expect(await csv(odd, { select: ['n'] })).toEqual([['n'], ['1']]);
  });

  it('of large values gives small batches', async () => {
    const large = new arrow.Table({ v: arrow.vectorFromArray(Array(20).fill('x'.repeat(300_000)), new arrow.Utf8()) });
    expect((await readSource(toSource(large))).lengths).toEqual(Array(10).fill(2));
  });
});

describe('an Arrow reader', () => {
  const bytes = arrow.tableToIPC(chunked, 'stream');

  it('is read batch by batch, from bytes, a file or a stream', async () => {
    const readers = [
      arrow.RecordBatchReader.from(bytes),
      arrow.RecordBatchReader.from(arrow.tableToIPC(chunked, 'file')),
      await arrow.RecordBatchReader.from(
        Readable.from([bytes.subarray(0, 100), bytes.subarray(100)], { objectMode: false }),
      ),
    ];
    for (const reader of readers)
      expect((await cells(reader, { index: true })).slice(1)).toEqual(expected(5, 30).map((row, n) => [n, ...row]));
  });

  it('gives the header of a stream without batches', async () => {
    const reader = arrow.RecordBatchReader.from(arrow.tableToIPC(new arrow.Table(table.schema)));
    expect(await csv(reader)).toEqual([['n', 'even', 'name']]);
  });

  it('fails on a stream that is cut short', async () => {
    const reader = arrow.RecordBatchReader.from(bytes.subarray(0, bytes.length - 40));
    await expect(csv(reader)).rejects.toMatchObject({ code: 'SOURCE_FAILED' });
  });

  it('can be cancelled while it waits', async () => {
    const stream = new PassThrough();
    stream.write(bytes.subarray(0, bytes.length - 8));
    const reader = await arrow.RecordBatchReader.from(stream);
    await expect(csv(reader, { timeout: 100 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  });
});
