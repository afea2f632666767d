import { type CellRange, DEFAULT_ROW_PIXELS } from '../../../../sheet/index.js';
import type { PackageEdit, XmlNode } from '../package/index.js';
import { Columns } from './columns.js';
import { graftFeatures, prune, rangesOf } from './graft-features.js';
import { graftSettings } from './graft-settings.js';
import type { Layer } from './layer.js';
import type { NoteEdit } from './note-edit.js';

/** Makes a worksheet's frame what its layers need. `tables` are the sheet's own, with their new ranges. */
export async function applyLayers(
  parts: PackageEdit,
  { name, part, frame, layers }: { name: string; part: string; frame: XmlNode; layers: readonly Layer[] },
  tables: readonly { name: string; range: CellRange }[],
  noteEdit: NoteEdit,
): Promise<void> {
  // A link belongs to its cell's value.
  const isReplaced = (link: XmlNode): boolean =>
    rangesOf(link).some(({ top, left, bottom, right }) =>
      layers.some((layer) => layer.replaces(top, left) && layer.replaces(bottom, right)),
    );
  const links = frame.child('hyperlinks')?.children ?? [];
  const kept = new Set(links.filter((link) => !isReplaced(link)).map(({ relationship }) => relationship));
  await parts.unrelate(
    part,
    ...links.flatMap(({ relationship }) => (relationship && !kept.has(relationship) ? relationship : [])),
  );
  prune(frame, 'hyperlinks', isReplaced);

  const columns = new Columns(frame);
  for (const layer of layers) {
    const others = layers.flatMap((other) => (other === layer ? [] : other.model.tables));
    layer.prepare(frame, columns, [...tables, ...others]);
    graftSettings(frame, layer.wanted, layer.model);
    graftFeatures(frame, layer.wanted, layer.model.name);
  }
  columns.save();
  const notes = layers.flatMap(({ model }) => model.notes ?? []);
  const grid = { columnPixels: (column: number) => columns.pixelsOf(column), rowPixels: () => DEFAULT_ROW_PIXELS };
  if (notes.length > 0) await noteEdit.graft({ name, part, frame }, notes, grid);
}
