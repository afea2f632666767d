import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { writeXlsxStream } from 'hucre/xlsx';
import { openKnex } from '../orders.mjs';

const [url, sql, output] = process.argv.slice(2);
const db = openKnex(url);

async function* rows() {
  let first = true;
  for await (const row of db.raw(sql).stream()) {
    if (first) yield Object.keys(row);
    first = false;
    // The drivers give decimals as text.
    yield Object.values({ ...row, id: Number(row.id), total: Number(row.total) });
  }
}

await pipeline(writeXlsxStream(rows(), { name: 'orders' }), createWriteStream(output));
await db.destroy();
