// Usage: zip-rows.mjs yazl|blocks ROWS OUTPUT. Writes made-up rows like those of the orders table, with no database.
import { open } from 'node:fs/promises';
import { Warnings } from '../../../dist/packages/core/index.js';
import { XlsxWriter } from '../../../dist/packages/formats/xlsx/encode/xlsx-writer.js';
import { ZipArchive } from '../../../dist/packages/formats/xlsx/encode/zip/index.js';
import { emptySheet, StyleRegistry } from '../../../dist/packages/sheet/index.js';

const [kind, rows, output] = process.argv.slice(2);
const LEVEL = 2;
const words = Array.from({ length: 64 }, (_, n) => Buffer.from(`Customer ${n}`));

function writeRow(out, row, [whole, cents, date]) {
  const hash = Math.imul(row ^ (row >>> 9), 0x9e3779b1) >>> 1;
  out.startRow(row);
  out.number(0, row + 1, whole);
  out.number(1, hash % 50_000, whole);
  for (let column = 2; column < 5; column++) {
    const word = words[(hash >> (column * 6)) & 63];
    out.utf8(column, word, 0, word.length, 0);
  }
  out.number(5, hash % 19, whole);
  out.number(6, (hash % 499_979) / 100, cents);
  out.number(7, (hash % 39_989) / 1000, 0);
  out.boolean(8, hash % 3 > 0, 0);
  out.date(9, 43_831 + (hash % 1999), 0, date);
  out.date(10, 43_831 + (hash % 1997), (hash % 86_399) * 1000, date);
  out.number(11, hash % 999_983, whole);
  out.endRow();
}

const file = await open(output, 'w');
const sink = { write: (chunk) => file.writeFile(chunk) };
const archive =
  kind === 'yazl' ? (await import('./yazl-archive.mjs')).yazlArchive(sink, LEVEL) : new ZipArchive(sink, LEVEL);
const styles = new StyleRegistry();
const formats = ['0', '0.00', 'yyyy-mm-dd'].map((numberFormat) => styles.add({ numberFormat }));
const writer = new XlsxWriter({ styles, warnings: new Warnings(), book: { properties: {}, names: [] } }, archive);
const out = await writer.addSheet(emptySheet('orders'));
for (let row = 0, count = Number(rows); row < count; row++) {
  writeRow(out, row, formats);
  if (out.full) await out.flush();
}
await out.end();
await writer.finish();
await file.close();
