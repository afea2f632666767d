import { optionName, RowcastError } from '../../../../core/index.js';
import { sameName } from '../../../../sheet/index.js';
import type { XlsxBook } from '../../decode/index.js';
import type { Tabs } from '../book/index.js';
import { type PackageEdit, prune } from '../package/index.js';

/** A sheet that was removed or replaced, with its `sheetId` and its part in the source. */
export interface DroppedSheet {
  name: string;
  id: string | undefined;
  part: string;
}

/**
 * Slicers and timelines have caches in the workbook, which Excel refuses once what they filter is gone. A cache goes
 * with the last of its slicers. One that stays blocks the sheets of its tables and pivot tables.
 */
export async function settleSlicers(
  { workbook }: XlsxBook,
  parts: PackageEdit,
  tabs: Tabs,
  dropped: readonly DroppedSheet[],
): Promise<void> {
  const { source } = parts;
  const cachesIn = async (targets: Iterable<string>): Promise<(string | undefined)[]> => {
    const roots = await Promise.all([...targets].map((part) => source.xml(part)));
    return roots.flatMap((root) => root?.children.map((slicer) => slicer.get('cache')) ?? []);
  };
  const partsOn = async ({ part }: DroppedSheet, ...kinds: string[]): Promise<string[]> =>
    (await source.relationships(part)).filter(({ kind }) => kinds.includes(kind)).map(({ target }) => target);
  const caches = workbook.relationships.filter(({ kind }) => kind === 'slicerCache' || kind === 'timelineCache');
  if (caches.length === 0) return;
  const shown = await cachesIn((await parts.documents('slicer', 'timeline')).keys());
  for (const { id, target } of caches) {
    const root = await parts.document(target);
    const name = root.get('name');
    const nodes = [...root.walk()];
    for (const sheet of dropped) {
      if (!shown.includes(name) && (await cachesIn(await partsOn(sheet, 'slicer', 'timeline'))).includes(name)) {
        await parts.unrelate(workbook.part, id);
        prune(
          tabs.root,
          (node) => node.relationship === id || (node.name === 'definedName' && sameName(node.get('name'), name)),
        );
        break;
      }
    }
    if (!(await parts.reachable()).has(target)) continue;
    for (const sheet of dropped) {
      const tables = await Promise.all((await partsOn(sheet, 'table')).map((part) => source.xml(part)));
      const filters = (key: string, value: string | undefined): boolean =>
        value !== undefined && nodes.some((node) => node.get(key) === value);
      if (!filters('tabId', sheet.id) && !tables.some((table) => filters('tableId', table?.get('id')))) continue;
      const message = `The slicer for "${root.get('sourceName')}" filters a table or a pivot table on "${sheet.name}", so that sheet cannot be removed or replaced. Use ${optionName('intoTable')}, or remove the slicer in Excel.`;
      throw new RowcastError('UNSUPPORTED', message, { sheet: sheet.name });
    }
  }
}
