import { once } from 'node:events';
import { Readable, Transform, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createRowStream, exportResponse, exportStream } from '../../packages/rowcast/index.js';
import { expectWhole, KINDS, levelledOff, never, noisyRows, watchedRows } from '../support/downloads.js';
import { startScript } from '../support/processes.js';

const broken = new Error('broken');
const STREAMED = { format: 'csv', select: ['id', 'text'] } as const;
const failingRows = (count: number) => watchedRows(count, () => Promise.reject(broken));

describe('exportStream', () => {
  it.each(KINDS)('gives the file and the report, as $extension', async ({ extension, options }) => {
    const file = exportStream(noisyRows(3000), options);
    const bytes = await buffer(file);
    await expectWhole(extension, bytes, 3000);
    expect(await file.report).toMatchObject({ rows: 3000, bytes: bytes.length });
  });

  it.each([
    ['SOURCE_FAILED', () => exportStream(failingRows(9000), STREAMED)],
    ['INVALID_OPTION', () => exportStream([[1]], { fromat: 'csv' })],
    ['INVALID_SOURCE', () => exportStream(7)],
  ])('gives the same %s to the stream and the report', async (code, open) => {
    const file = open();
    const failure = await buffer(file).catch((error) => error);
    expect(failure).toMatchObject({ name: 'RowcastError', code });
    await expect(file.report).rejects.toBe(failure);
  });

  it('reads no faster than it is read, and has closed the source by the time it closes', async () => {
    const rows = watchedRows(1_000_000);
    const file = exportStream(rows, STREAMED);
    expect(await levelledOff(() => rows.state.read)).toBeLessThan(30_000);
    await once(file.destroy(), 'close');
    expect(rows.state.closed).toBe(true);
    await expect(file.report).rejects.toMatchObject({ code: 'DESTINATION_CLOSED' });
  });
});

describe('createRowStream', () => {
  it.each(KINDS)('turns rows into $extension', async ({ extension, options }) => {
    const stream = createRowStream(options);
    expect(stream).toBeInstanceOf(Transform);
    await expectWhole(extension, await pipeline(Readable.from(noisyRows(5000)), stream, buffer), 5000);
    expect(await stream.report).toMatchObject({ rows: 5000 });
  });

  it('takes rows by write() and end(), and gives the header when there is none', async () => {
    const options = { format: 'csv', select: ['a', 'b'], csv: { dialect: 'plain' } } as const;
    const stream = createRowStream(options);
    stream.write([1, 'x']);
    expect(String(await buffer(stream.end([2, 'y'])))).toBe('a,b\r\n1,x\r\n2,y\r\n');
    expect(String(await buffer(createRowStream(options).end()))).toBe('a,b\r\n');
  });

  it.each(['csv', 'xlsx'])('passes backpressure from the reader of %s to the source, and goes on', async (format) => {
    const rows = watchedRows(70_000);
    const stream = createRowStream({ format, lookahead: 10 });
    const slow = new Writable({ write: (_chunk, _encoding, done) => done() });
    slow.cork();
    const run = pipeline(Readable.from(rows), stream, slow);
    expect(await levelledOff(() => rows.state.read)).toBeLessThan(60_000);
    slow.uncork();
    await run;
    expect(await stream.report).toMatchObject({ rows: 70_000 });
  });

  it("fails the report when the pipeline's source fails", async () => {
    const stream = createRowStream();
    await expect(pipeline(Readable.from(failingRows(10)), stream, buffer)).rejects.toBe(broken);
    await expect(stream.report).rejects.toMatchObject({ name: 'RowcastError', cause: broken });
  });

  it('stops the source when the export fails', async () => {
    const rows = watchedRows(1_000_000);
    const run = pipeline(Readable.from(rows), createRowStream({ maxRows: 100 }), buffer);
    await expect(run).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await expect.poll(() => rows.state.closed).toBe(true);
  });
});

it('needs only one of the two listeners, and warns when there is none', async () => {
  const script = `import { createRowStream, exportStream } from 'rowcast';
    const options = { signal: AbortSignal.abort() };
    for (const open of [() => exportStream([[1]], options), () => createRowStream(options)]) {
      await open().report.catch((error) => console.log('report', error.code));
      await new Promise((resolve) => open().once('error', (error) => resolve(console.log('stream', error.code))));
      await new Promise((resolve) => open().on('close', resolve));
    }`;
  const { code, stdout, stderr } = await startScript(script).ended;
  expect([code, stdout]).toEqual([0, 'report ABORTED\nstream ABORTED\n'.repeat(2)]);
  expect(stderr.match(/RowcastError: The export was cancelled/g)).toHaveLength(2);
});

describe('exportResponse', () => {
  it('rejects when the export fails before its first byte', async () => {
    await expect(exportResponse(failingRows(9000))).rejects.toMatchObject({ code: 'SOURCE_FAILED' });
    await expect(exportResponse([[1]], { filename: 'a.pdf' })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  });

  it('gives an empty body for an empty file', async () => {
    const response = await exportResponse([], { format: 'csv', header: false, csv: { dialect: 'plain' } });
    expect(await response.text()).toBe('');
  });

  it('stops the export when its body is cancelled', async () => {
    const rows = watchedRows(1_000_000);
    const response = await exportResponse(rows, STREAMED);
    await response.body.cancel();
    expect(rows.state.closed).toBe(true);
    await expect(response.report).rejects.toMatchObject({ code: 'DESTINATION_CLOSED' });
  });

  it('stops the export when nothing ever reads its body', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    const response = await exportResponse(watchedRows(50_000, never), STREAMED);
    vi.advanceTimersByTime(30_000);
    await expect(response.report).rejects.toMatchObject({ message: expect.stringContaining('nothing read') });
  });
});
