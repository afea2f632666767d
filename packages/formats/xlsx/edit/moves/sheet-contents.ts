import { type CellRange, storedRange } from '../../../../sheet/index.js';
import { type PackageEdit, rangesOf, type XmlNode } from '../package/index.js';
import { isFilled, SheetReader } from '../rows/index.js';

/** Something that takes room on a sheet: a run of cells in a column, a merge, a table. A picture or a chart `floats`. */
export interface Content extends CellRange {
  floats?: boolean;
}

/** A column's further runs count as one, which keeps memory flat. */
const MOST_RUNS = 1000;

/** The cells under a picture, a chart or a control, if this element is its anchor. */
export function anchorRange(node: XmlNode): CellRange | undefined {
  const [from, to = from] = [node.child('from'), node.child('to')];
  if (!from?.child('row')) return undefined;
  const at = (corner: XmlNode | undefined, name: string): number => Number(corner?.child(name)?.text ?? 0);
  return { top: at(from, 'row'), left: at(from, 'col'), bottom: at(to, 'row'), right: at(to, 'col') };
}

/** Where one of the source's sheets has content. Cells that have only a style are none. */
export async function readContents(parts: PackageEdit, part: string): Promise<Content[]> {
  const { source } = parts;
  const reader = new SheetReader(source.limits, part, true);
  const runs: CellRange[][] = [];
  const blocks: Content[] = [];
  for await (const rows of reader.read(source.utf8(part))) {
    for (const { index, cells } of rows) {
      cells.forEach((cell, column) => {
        if (!isFilled(cell)) return;
        runs[column] ??= [];
        const last = runs[column].at(-1);
        if (last && (last.bottom === index - 1 || runs[column].length === MOST_RUNS)) last.bottom = index;
        else runs[column].push({ top: index, bottom: index, left: column, right: column });
        const { attributes } = cell?.formula ?? {};
        const array = attributes?.get('t') === 'shared' ? undefined : storedRange(attributes?.get('ref'));
        if (array && array.right > array.left) blocks.push(array);
      });
    }
  }
  const frame = reader.frame();
  const nodes = [frame.child('autoFilter'), ...(frame.child('mergeCells')?.children ?? [])];
  for (const { kind, target } of await source.relationships(part)) {
    if (!['table', 'pivotTable', 'drawing', 'comments'].includes(kind) || !source.find(target)?.size) continue;
    const root = await parts.document(target);
    nodes.push(root.child('location') ?? root, ...(root.child('commentList')?.children ?? []));
    for (const node of kind === 'drawing' ? root.walk() : []) {
      const range = anchorRange(node);
      if (range) blocks.push({ ...range, floats: true });
    }
  }
  return [...runs.flat(), ...blocks, ...nodes.flatMap(rangesOf)];
}
