// Why rowcast has its own deflater for rows: an exported sheet's XML through it and through zlib, each on one core.
import { ok } from 'node:assert';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { exportQuery } from 'rowcast';
import { RowDeflater } from '../../dist/packages/formats/xlsx/encode/zip/rows/row-deflater.js';
import { benchFile, setting } from './harness.mjs';
import { openKnex, serverOrders } from './orders.mjs';
import { ordersSql } from './query-contenders.mjs';
import { sheetParts } from './tally-output.mjs';

const BLOCK_BYTES = 512 * 1024;
const rows = setting('ROWS', 1_000_000);
const db = openKnex(await serverOrders('postgres'));
await exportQuery(db.raw(ordersSql(rows)), benchFile('orders.xlsx')).finally(() => db.destroy());
const chunks = [];
for await (const part of sheetParts(benchFile('orders.xlsx'))) for await (const chunk of part) chunks.push(chunk);
const xml = Buffer.concat(chunks.splice(0));

const own = new RowDeflater();
const zlib = (level) => (block) =>
  deflateRawSync(block, { level, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: BLOCK_BYTES / 2 });
const ways = { rowcast: (block) => own.deflate(block), 'zlib, level 2': zlib(2), 'zlib, level 6': zlib(6) };

console.log(`\nDeflating the ${(xml.length / 1e6).toFixed(0)} MB of a sheet of ${rows.toLocaleString('en')} rows`);
console.log('\n| | Seconds | MB |\n| --- | ---: | ---: |');
for (const [name, deflate] of Object.entries(ways)) {
  const blocks = [];
  const start = performance.now();
  for (let at = 0; at < xml.length; at += BLOCK_BYTES) blocks.push(deflate(xml.subarray(at, at + BLOCK_BYTES)));
  const seconds = (performance.now() - start) / 1000;
  const deflated = Buffer.concat([...blocks, deflateRawSync('')]);
  ok(inflateRawSync(deflated, { chunkSize: 1 << 24 }).equals(xml));
  console.log(`| ${name} | ${seconds.toFixed(2)} | ${(deflated.length / 1e6).toFixed(1)} |`);
}
