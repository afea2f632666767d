import { ByteBuffer, MAX_ROWS, RowcastError } from '../../../../core/index.js';
import { type CellRange, formatRange, rangeContains, rangeUnion, storedRange } from '../../../../sheet/index.js';
import type { PackageEdit, XmlNode } from '../package/index.js';
import { emptyRow, type RawRow, RowCursor, writeRow } from '../rows/index.js';
import type { Layer } from './layer.js';
import { SHEET_ORDER } from './sheet-order.js';
import type { SheetContext } from './sheet-survey.js';
import { sourceRows } from './source-rows.js';

const FLUSH_BYTES = 128 * 1024;

interface Rewrite extends SheetContext {
  /** The worksheet around its rows, as it is to be. */
  frame: XmlNode;
  /** Each distance that some of its cells move. */
  offsets: ReadonlySet<number>;
  layers: readonly Layer[];
  /** Cells that keep only their styles. */
  emptied: readonly CellRange[];
}

/** A dimension may be too large, but never too small. */
function resizeDimension({ name, frame, layers, references }: Rewrite): void {
  const dimension = frame.child('dimension');
  const old = storedRange(dimension?.get('ref'));
  if (!old) return;
  const moves = references.changes.moves.on(name);
  let bottom = old.top;
  for (let column = old.left; column <= old.right; column++) {
    let row = old.bottom;
    while (row > old.top && moves.rowOf(row, column) === undefined) row--;
    bottom = Math.min(MAX_ROWS - 1, Math.max(bottom, moves.rowOf(row, column) ?? row));
  }
  const added = layers.flatMap(({ model, changed }) => [model.bounds ?? [], changed].flat());
  if (added.length > 0) dimension?.set({ ref: formatRange(added.reduce(rangeUnion, { ...old, bottom })) });
}

/** One row, from the parts of it that the cursors have. */
function takeRow(cursors: readonly RowCursor[], index: number): RawRow {
  const [row = emptyRow(index), ...others] = cursors.flatMap((cursor) => cursor.take(index) ?? []);
  for (const { cells, attributes, rest } of others) {
    if (attributes.size > 0) row.attributes = attributes;
    row.rest ??= rest;
    cells.forEach((cell, column) => {
      row.cells[column] ??= cell;
    });
  }
  return row;
}

function empty({ index, cells }: RawRow, ranges: readonly CellRange[]): void {
  cells.forEach((cell, column) => {
    if (cell && ranges.some((range) => rangeContains(range, index, column))) cells[column] = { style: cell.style };
  });
}

/** Streams a sheet's rows from the source into the new file, through its layers. */
export async function rewriteSheet(parts: PackageEdit, rewrite: Rewrite): Promise<void> {
  const { name, part, frame, layers, offsets, emptied } = rewrite;
  const { source, out } = parts;
  resizeDimension(rewrite);
  const [head, tail] = frame.around(frame.ensure('sheetData', SHEET_ORDER));
  const old = [...offsets].map((offset) => new RowCursor(sourceRows(source, rewrite, offset)));
  const cursors = [...old, ...layers.map(({ rows }) => rows)];
  const buffer = new ByteBuffer();
  parts.rewrite(part);
  await out.write(head);
  try {
    for (let last = -1; ; ) {
      for (const cursor of cursors) while (!cursor.ready) await cursor.load();
      let index = Infinity;
      for (const cursor of old) index = Math.min(index, cursor.next);
      for (const layer of layers) index = Math.min(index, layer.nextRow(last));
      if (index === Infinity) break;
      if (index <= last) {
        const message = `The rows of "${name}" are stored out of order. Save the file again in Excel to change that sheet.`;
        throw new RowcastError('UNSUPPORTED', message, { sheet: name, row: index });
      }
      last = index;
      const row = takeRow(old, index);
      if (emptied.length > 0) empty(row, emptied);
      for (const layer of layers) layer.paint(row);
      writeRow(buffer, row);
      if (buffer.length < FLUSH_BYTES) continue;
      await out.sink.write(buffer.view());
      buffer.length = 0;
    }
  } finally {
    await Promise.allSettled(cursors.map((cursor) => cursor.close()));
  }
  await out.sink.write(buffer.view());
  await out.write(tail);
  await out.archive.endEntry();
}
