import { ByteBuffer, RowcastError } from '../../../../core/index.js';
import { formatRange, rangeUnion, storedRange } from '../../../../sheet/index.js';
import type { PackageEdit, XmlNode } from '../package/index.js';
import type { Dependencies, ReferenceEdit } from '../references/index.js';
import { emptyRow, type RawRow, RowCursor, SharedFormulas, SheetReader, writeRow } from '../rows/index.js';
import type { Layer } from './layer.js';
import { SHEET_ORDER } from './sheet-order.js';
import { cellSite } from './sheet-survey.js';

const FLUSH_BYTES = 128 * 1024;

interface Rewrite {
  /** The sheet's name in the source. */
  name: string;
  part: string;
  /** The worksheet around its rows, as it is to be. */
  frame: XmlNode;
  layers: readonly Layer[];
  references: ReferenceEdit;
  dependencies: Dependencies | undefined;
}

/** A dimension may be too large, but never too small. */
function widenDimension({ frame, layers }: Rewrite): void {
  const dimension = frame.child('dimension');
  const old = storedRange(dimension?.get('ref'));
  const added = layers.flatMap(({ model, changed }) => [model.bounds ?? [], changed].flat());
  if (old && added.length > 0) dimension?.set({ ref: formatRange(added.reduce(rangeUnion, old)) });
}

/** Updates the source's own formulas in a row, and takes away the stored results that are wrong now. */
function refreshFormulas(
  row: RawRow,
  shared: SharedFormulas,
  { name, references, dependencies, layers }: Rewrite,
): void {
  shared.each(row, (formula, column) => {
    const site = cellSite(name, row.index, column);
    // A formula that is about to be overwritten may need what it likes.
    const doomed = layers.some((layer) => layer.replaces(row.index, column));
    if (!doomed) formula.text = references.update(formula.text, site);
    else if (formula.attributes.get('t') === 'shared' && formula.text !== '') {
      const message = `${site.what} shares with other cells a formula that cannot be parsed, so it cannot be overwritten.`;
      throw new RowcastError('UNSUPPORTED', message, { sheet: name, row: row.index });
    }
    const cell = row.cells[column];
    if (!cell || !dependencies?.isStale(name, row.index, column)) return;
    cell.type = undefined;
    cell.value = undefined;
    cell.attributes = cell.attributes?.replace(/ vm="[^"]*"/, '');
  });
}

/** Streams a sheet's rows from the source into the new file, through its layers. */
export async function rewriteSheet(parts: PackageEdit, rewrite: Rewrite): Promise<void> {
  const { name, part, frame, layers } = rewrite;
  const { source, out } = parts;
  widenDimension(rewrite);
  const [head, tail] = frame.around(frame.ensure('sheetData', SHEET_ORDER));
  const old = new RowCursor(new SheetReader(source.limits, part).read(source.utf8(part)));
  const cursors = [old, ...layers.map(({ rows }) => rows)];
  const shared = new SharedFormulas();
  const buffer = new ByteBuffer();
  parts.rewrite(part);
  await out.write(head);
  try {
    for (let last = -1; ; ) {
      for (const cursor of cursors) while (!cursor.ready) await cursor.load();
      let index = old.next;
      for (const layer of layers) index = Math.min(index, layer.nextRow(last));
      if (index === Infinity) break;
      if (index <= last) {
        const message = `The rows of "${name}" are stored out of order. Save the file again in Excel to change that sheet.`;
        throw new RowcastError('UNSUPPORTED', message, { sheet: name, row: index });
      }
      last = index;
      const row = old.take(index) ?? emptyRow(index);
      refreshFormulas(row, shared, rewrite);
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
