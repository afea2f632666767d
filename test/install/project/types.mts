import { createWriteStream } from 'node:fs';
import type { ServerResponse } from 'node:http';
import type { Http2ServerResponse } from 'node:http2';
import type { Knex } from 'knex';
import { exportQuery, exportResponse, exportStream } from 'rowcast';
import 'rowcast/knex';

export async function use(db: Knex, response: ServerResponse | Http2ServerResponse): Promise<Response> {
  const { rows } = await exportQuery(db('orders'), 'orders.xlsx', { columns: { price: { total: 'sum' } } });
  rows satisfies number;
  // @ts-expect-error: the options are typed.
  await exportQuery(db('orders'), 'orders.xlsx', { format: 'pdf' });
  // @ts-expect-error: so are the columns.
  await exportQuery<{ price: number }>(db('orders'), 'orders.xlsx', { select: ['prize'] });
  await exportQuery(db('orders'), response, { filename: 'orders.csv' });
  await exportQuery(db('orders'), createWriteStream('orders.xlsx'));
  await exportQuery(db('orders'), new WritableStream<Uint8Array>());
  await db('orders').exportTo(process.stdout);
  await exportStream(db('orders')).resume().report;
  return exportResponse(db('orders'));
}
