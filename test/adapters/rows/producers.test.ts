import { getEventListeners } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { type Rows, rowsSource } from '../../../adapters/rows/index.js';
import { exportRows } from '../../../packages/rowcast/index.js';
import { BATCH_BYTES, BATCH_ROWS } from '../../../packages/table/index.js';
import { exporters } from '../../support/exported.js';

const { csv } = exporters();
const never = new Promise<never>(() => {});

function open(rows: Rows) {
  const controller = new AbortController();
  return { controller, batches: rowsSource(rows).batches({ signal: controller.signal })[Symbol.asyncIterator]() };
}

function* count(length: number) {
  for (let n = 0; n < length; n++) yield { n };
}

async function* later<T>(rows: Iterable<T>) {
  yield* rows;
}

describe('a producer', () => {
  it.each([
    ['a generator', count],
    ['an async generator', (length: number) => later(count(length))],
    ['a Node stream', (length: number) => Readable.from(count(length))],
    ['a web stream', (length: number) => Readable.toWeb(Readable.from(count(length)))],
  ])('may be %s', async (_, make) => {
    expect((await csv(make(9000))).flat()).toEqual(['n', ...Array.from(count(9000), ({ n }) => String(n))]);
  });

  it('may fill the same object again, also when map looks at the row', async () => {
    function* reusing() {
      const row = { n: 0, to: { city: '' }, at: new Date(0) };
      for (const city of ['Oslo', 'Rome']) {
        row.n++;
        row.to.city = city;
        row.at.setUTCFullYear(2000 + row.n);
        yield row;
      }
    }
    const columns = { n: { map: (n, row) => `${n} ${row.to.city}` }, at: { map: (at) => at.getUTCFullYear() } };
    expect((await csv(reusing(), { columns })).slice(1)).toEqual([
      ['1 Oslo', 'Oslo', '2001'],
      ['2 Rome', 'Rome', '2002'],
    ]);
  });

  it('is not read ahead of the consumer', async () => {
    let made = 0;
    async function* endless() {
      for (;;) yield [made++];
    }
    const { batches } = open(endless());
    const { value } = await batches.next();
    await setImmediate();
    expect(value.length).toBeLessThanOrEqual(BATCH_ROWS);
    expect(made - value.length).toBeLessThanOrEqual(1);
    await batches.return();
  });

  it('that goes quiet has its rows passed on, and loses none when it resumes', async () => {
    const stream = new PassThrough({ objectMode: true });
    const { batches } = open(stream);
    stream.write([1]);
    expect((await batches.next()).value.length).toBe(1);
    stream.write([2]);
    stream.end([3]);
    let rest = 0;
    for (let next = await batches.next(); !next.done; next = await batches.next()) rest += next.value.length;
    expect(rest).toBe(2);
  });

  it('of large rows gives small batches', async () => {
    const { batches } = open(Array.from({ length: 20 }, () => ['x'.repeat(BATCH_BYTES / 2)]));
    expect((await batches.next()).value.length).toBe(2);
  });
});

describe('a failure', () => {
  const cause = new Error('feed broke');
  function* failing() {
    yield* count(3);
    throw cause;
  }

  it.each([
    ['a generator', failing],
    ['an async generator', () => later(failing())],
    ['a stream that failed before the export began', () => new PassThrough({ objectMode: true }).destroy(cause)],
  ])('of %s keeps its cause', async (_, make) => {
    await expect(csv(make())).rejects.toMatchObject({ code: 'SOURCE_FAILED', cause });
  });

  it('of the destination closes a stream that was never read', async () => {
    const stream = new PassThrough({ objectMode: true });
    await expect(exportRows(stream, 'no such folder/out.csv')).rejects.toMatchObject({ code: 'DESTINATION_FAILED' });
    expect(stream.destroyed).toBe(true);
  });

  it("names the sheet's row", async () => {
    await expect(csv(failing())).rejects.toMatchObject({ row: 4 });
  });

  it.each([(rows: Rows) => rows, later, Readable.from])('closes the producer (%#)', async (wrap) => {
    let closed = false;
    function* rows() {
      try {
        yield 'not a row';
        for (;;) yield [1];
      } finally {
        closed = true;
      }
    }
    await expect(csv(wrap(rows()))).rejects.toMatchObject({ code: 'INVALID_SOURCE' });
    await expect.poll(() => closed).toBe(true);
  });

  it('reaches an idle Node stream, an idle web stream and a stuck generator', async () => {
    const node = new PassThrough({ objectMode: true });
    let cancelled = false;
    const web = new ReadableStream({
      cancel() {
        cancelled = true;
      },
    });
    async function* stuck() {
      yield await never;
    }
    for (const rows of [node, web, stuck()]) {
      const { batches, controller } = open(rows);
      const next = batches.next();
      await setImmediate();
      controller.abort(cause);
      await expect(next).rejects.toBe(cause);
      expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
    }
    expect([node.destroyed, cancelled]).toEqual([true, true]);
  });
});
