import { type CellRange, DEFAULT_ROW_PIXELS } from '../../../../sheet/index.js';
import { prune, rangesOf, type XmlNode } from '../package/index.js';
import { Columns } from './columns.js';
import { graftFeatures } from './graft-features.js';
import { graftSettings } from './graft-settings.js';
import type { Layer } from './layer.js';
import type { NoteEdit } from './note-edit.js';

/** Makes a worksheet's frame what its layers need. `tables` are the sheet's own, with their new ranges. */
export async function applyLayers(
  { name, part, frame, layers }: { name: string; part: string; frame: XmlNode; layers: readonly Layer[] },
  tables: readonly { name: string; range: CellRange }[],
  noteEdit: NoteEdit,
): Promise<void> {
  // A link belongs to its cell's value.
  const isReplaced = (link: XmlNode): boolean =>
    rangesOf(link).some(({ top, left, bottom, right }) =>
      layers.some((layer) => layer.replaces(top, left) && layer.replaces(bottom, right)),
    );
  prune(frame, (node) => node.name === 'hyperlink' && isReplaced(node));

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
