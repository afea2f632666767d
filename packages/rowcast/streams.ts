import { Readable, Transform, Writable } from 'node:stream';
import type { ExportData } from '../../adapters/index.js';
import { RowcastError } from '../core/index.js';
import { allowingMacros } from '../edit/index.js';
import type { Report } from '../export/index.js';
import { downloadHeaders } from '../output/index.js';
import { type ExportOptions, exportData, type SheetData } from './export-data.js';
import { Outlet, type WithReport } from './outlet.js';
import type { AnyData, QueryOptions, RowsOf, RowsOptions } from './typed-options.js';

export type { WithReport };

/** Its memory is not shared, as a web `Response` or `Blob` demands. */
type FileBuffer = Buffer & { readonly buffer: ArrayBuffer; readonly report: Report };

/** A framework may drop a body without cancelling it, as for a HEAD request. Its query must not wait for ever. */
const UNREAD_BODY_MS = 30_000;

/**
 * The file as a readable stream. The export goes as fast as the stream is read, and destroying it cancels the query.
 * A list of `{ data, sheet }` gives a sheet each, as in `exportSheets`.
 *
 * @example
 * const file = exportStream(db('orders'), { format: 'csv' });
 * await pipeline(file, upload);
 * const { rows } = await file.report;
 */
export function exportStream<Row = unknown, Data extends AnyData = AnyData>(
  // With overloads here too, `(flag ? exportStream : exportResponse)(rows)` would not compile.
  data: Data & (ExportData | readonly SheetData[]),
  options?: QueryOptions<Row, Data>,
): Readable & WithReport {
  const stream = new Readable({ read: () => outlet.resume(), destroy: (error, done) => outlet.stop(error, done) });
  const outlet: Outlet<Readable> = new Outlet(stream, (file) => exportData(data, file, options));
  void outlet.settled.then((whole) => whole && stream.push(null));
  return outlet.stream;
}

/**
 * The whole file in memory, as for a mail attachment. `format` or the extension of `filename` picks the format. It takes a
 * list of `{ data, sheet }` too.
 *
 * @example
 * const content = await exportBuffer(db('orders'));
 * console.log(content.report.rows);
 */
export function exportBuffer<Row = unknown, Data extends AnyData = AnyData>(
  rows: Data & RowsOf<Row>,
  options?: RowsOptions<Row, Data>,
): Promise<FileBuffer>;
export function exportBuffer<Row = unknown, Data extends AnyData = AnyData>(
  data: Data & (ExportData | readonly SheetData[]),
  options?: QueryOptions<Row, Data>,
): Promise<FileBuffer>;
export async function exportBuffer(
  data: ExportData | readonly SheetData[],
  options: ExportOptions = {},
): Promise<FileBuffer> {
  const chunks: Buffer[] = [];
  const file = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  }).on('error', () => {});
  const report = await exportData(data, file, options);
  // Not from Node's shared pool, where `.buffer` would also hold other data of the process.
  const content = Buffer.alloc(report.bytes);
  let at = 0;
  for (const chunk of chunks) at += chunk.copy(content, at);
  return Object.defineProperty(content, 'report', { value: report }) as typeof content & { report: Report };
}

/**
 * A stream that takes rows, as arrays or objects, and gives the file.
 *
 * @example
 * await pipeline(rows, createRowStream({ sheet: 'Orders' }), createWriteStream('orders.xlsx'));
 */
export function createRowStream<Row = unknown>(options: RowsOptions<Row, unknown> = {}): Transform & WithReport {
  let waiting: (() => void) | undefined;
  const takeNext = (): void => {
    const done = waiting;
    waiting = undefined;
    done?.();
  };
  const rows = new Readable({ objectMode: true, read: takeNext });
  const stream = new Transform({
    writableObjectMode: true,
    transform(row, _encoding, done) {
      waiting = done;
      if (rows.push(row)) takeNext();
    },
    flush(done) {
      rows.push(null);
      void outlet.settled.then((whole) => whole && done());
    },
    read(size) {
      outlet.resume();
      Transform.prototype._read.call(this, size);
    },
    destroy: (error, done) => outlet.stop(error, done),
  });
  const outlet: Outlet<Transform> = new Outlet(stream, (file) => exportData(rows, file, options));
  return outlet.stream;
}

/**
 * A download as a web `Response`. The promise settles with the first byte, so a query that fails rejects it and the
 * application can send its own error. A later failure breaks off the body. It takes a list of `{ data, sheet }` too.
 *
 * @example
 * export function GET(request: Request): Promise<Response> {
 *   return exportResponse(db('orders'), { filename: 'orders.xlsx', signal: request.signal });
 * }
 */
export function exportResponse<Row = unknown, Data extends AnyData = AnyData>(
  rows: Data & RowsOf<Row>,
  options?: RowsOptions<Row, Data>,
): Promise<Response & WithReport>;
export function exportResponse<Row = unknown, Data extends AnyData = AnyData>(
  data: Data & (ExportData | readonly SheetData[]),
  options?: QueryOptions<Row, Data>,
): Promise<Response & WithReport>;
export async function exportResponse(
  data: ExportData | readonly SheetData[],
  options: ExportOptions = {},
): Promise<Response & WithReport> {
  // A download always has a name, by which a template's macros stay or go.
  const named =
    options?.template === undefined ? options : allowingMacros('', { ...options, filename: options.filename ?? '' });
  const file = exportStream(data, named);
  const { report } = file;
  const chunks: AsyncIterator<Uint8Array> = file[Symbol.asyncIterator]();
  let first: IteratorResult<Uint8Array> | undefined = await chunks.next();
  const unread = setTimeout(() => {
    file.destroy(
      new RowcastError(
        'DESTINATION_CLOSED',
        `The export was stopped, because nothing read the response's body for ${UNREAD_BODY_MS} ms.`,
      ),
    );
  }, UNREAD_BODY_MS).unref();
  const settled = Promise.allSettled([report]).then(() => clearTimeout(unread));
  const source = {
    async pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
      clearTimeout(unread);
      const next = first ?? (await chunks.next());
      first = undefined;
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel(): Promise<void> {
      file.destroy();
      return settled;
    },
  };
  const body = new ReadableStream(source, { highWaterMark: 0 });
  return Object.assign(new Response(body, { headers: downloadHeaders(named) }), { report });
}
