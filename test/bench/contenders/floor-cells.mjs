// Writes only the deflated <row> elements of this one workload, as they are made. It loads no library, checks and
// escapes nothing, and leaves out the archive and the list of strings: node floor-cells.mjs ROWS PATH
import { openSync, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import { COLUMNS, rowAt } from '../cell-rows.mjs';

const ROWS = Number(process.argv[2]);
const BLOCK_BYTES = 512 * 1024;
const deflate = promisify(deflateRaw);
const word = (text) => Buffer.from(text.padEnd(8)).readDoubleLE(0);
const [ROW, ROW_END, CELL, SHARED, SHARED_VALUE, VALUE, CELL_END] = '<row r="|</row>|<c r="| t="s"><|v>|><v>|</v></c>'
  .split('|')
  .map(word);
/** The letters in the low bytes, and their number in the fourth. */
const LETTERS = Array.from({ length: COLUMNS }, (_, n) =>
  n < 26 ? (65 + n) | (1 << 24) : 65 | ((39 + n) << 8) | (2 << 24),
);
const QUADS = new Int32Array(10_000);
for (let n = 0; n < QUADS.length; n++) {
  QUADS[n] = 0x30303030 | (n / 1000) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24);
}
const strings = new Map();

function putInteger(view, at, value) {
  const high = (value / 10_000) | 0;
  const low = value - high * 10_000;
  const lead = high > 0 ? high : low;
  const length = 4 + ((lead - 10) >> 31) + ((lead - 100) >> 31) + ((lead - 1000) >> 31);
  view.setInt32(at, QUADS[lead] >> (32 - 8 * length), true);
  view.setInt32(at + length, QUADS[low], true);
  return at + length + (high > 0 ? 4 : 0);
}

function putRow(view, start, row, values) {
  view.setFloat64(start, ROW, true);
  let at = putInteger(view, start + 8, row + 1);
  view.setUint16(at, 0x3e22, true);
  const rowWord = view.getFloat64(start + 8, true);
  const rowLength = at - start - 7;
  at += 2;
  for (let column = 0; column < values.length; column++) {
    const value = values[column];
    view.setFloat64(at, CELL, true);
    view.setInt32(at + 6, LETTERS[column], true);
    at += 6 + (LETTERS[column] >> 24);
    view.setFloat64(at, rowWord, true);
    at += rowLength;
    if (typeof value === 'number') {
      const decimals = QUADS[Math.round((value - (value | 0)) * 1e4) | 0];
      const length = 4 - (Math.clz32(decimals & 0x0f0f0f0f) >> 3);
      view.setFloat64(at, VALUE, true);
      at = putInteger(view, at + 4, value | 0);
      view.setUint8(at, 0x2e);
      view.setInt32(at + 1, decimals, true);
      at += length + (length > 0 ? 1 : 0);
    } else {
      const index = strings.get(value) ?? strings.set(value, strings.size).size - 1;
      view.setFloat64(at, SHARED, true);
      view.setFloat64(at + 8, SHARED_VALUE, true);
      at = putInteger(view, at + 10, index);
    }
    view.setFloat64(at, CELL_END, true);
    at += 8;
  }
  view.setFloat64(at, ROW_END, true);
  return at + 6;
}

const file = openSync(process.argv[3], 'w');
const views = Array.from({ length: 4 }, () => new DataView(new ArrayBuffer(BLOCK_BYTES + 4096)));
const pending = [];
for (let row = 0, at = 0, checksum = 0; row < ROWS; row++) {
  at = putRow(views[0], at, row, rowAt(row));
  if (at < BLOCK_BYTES && row < ROWS - 1) continue;
  const block = Buffer.from(views[0].buffer, 0, at);
  const finishFlush = row < ROWS - 1 ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
  checksum = crc32(block, checksum);
  pending.push(deflate(block, { level: 2, chunkSize: BLOCK_BYTES / 2, finishFlush }));
  if (pending.length === views.length) writeSync(file, await pending.shift());
  views.push(views.shift());
  at = 0;
}
for (const block of pending) writeSync(file, await block);
