import { attempt } from '../../../../sheet/index.js';
import { unescapeText } from '../../decode/index.js';
import type { Tabs } from '../book/index.js';
import { changeText, type PackageEdit, withChangedShapes, type XmlNode } from '../package/index.js';
import type { Area, Dependencies } from './dependencies.js';
import type { ReferenceEdit } from './reference-edit.js';
import { updateDocument } from './update-document.js';

/** What a chart remembers of a range. `lvl` is that of the newer kinds of chart. */
const CACHES = ['numCache', 'strCache', 'multiLvlStrCache', 'lvl'];
/** A sheet's parts that refer to its cells, by the kind of the relationship that leads to them. */
const SHEET_PARTS = new Map([
  ['drawing', 'A shape'],
  ['ctrlProp', 'A form control'],
  ['comments', 'A note'],
  ['threadedComment', 'A comment'],
  ['pivotTable', 'A pivot table'],
  ['tableSingleCells', 'An XML map'],
]);

/** A name of something that is gone becomes `#REF!`, as it does in Excel. */
export function updateNames(tabs: Tabs, references: ReferenceEdit): void {
  for (const node of tabs.names) {
    const name = node.get('name') ?? '';
    const usage = /Print_Titles$/i.test(name) ? 'fixed' : /Print_Area$|_FilterDatabase$/i.test(name) ? 'area' : 'list';
    const site = { what: `The name ${name}`, sheet: tabs.scopeOf(node)?.original, usage } as const;
    changeText(node, (text) => {
      const { missing } = references.trace(text, site);
      if (!missing) return references.update(text, site);
      references.reportLoss(site.what, missing.what, 'stands for #REF!');
      return '#REF!';
    });
  }
}

/** Updates the links on a sheet's cells or a drawing's shapes. */
async function updateLinks(parts: PackageEdit, owner: string, references: ReferenceEdit): Promise<void> {
  for (const link of (await parts.relationships(owner)).children) {
    const target = link.get('Target') ?? '';
    if (!target.startsWith('#')) continue;
    const place = (attempt(() => decodeURIComponent(target)) ?? target).slice(1);
    const moved = references.followLink(place);
    if (moved !== place) link.set({ Target: `#${moved.replace(/[% "#]/g, encodeURIComponent)}` });
  }
}

/** Updates what lies on one of the source's sheets: shapes, controls, notes and pivot tables. */
export async function updateSheetParts(
  parts: PackageEdit,
  { sheet, part }: { sheet: string; part: string },
  references: ReferenceEdit,
): Promise<void> {
  const moves = references.changes.moves.on(sheet);
  await updateLinks(parts, part, references);
  for (const { kind, target, external } of await parts.source.relationships(part)) {
    if (external || !parts.source.find(target)?.size) continue;
    const what = SHEET_PARTS.get(kind);
    if (what) updateDocument(await parts.document(target), references, { what: `${what} on "${sheet}"`, sheet });
    if (kind === 'drawing') await updateLinks(parts, target, references);
    if (kind !== 'vmlDrawing') continue;
    const old = await parts.rawText(target);
    const changed = withChangedShapes(old, {
      rowOf: (row, column) => moves.rowOf(row, column),
      offsetOf: (range) => moves.offsetOf(range),
      formula: (text) => references.update(text, { what: `A form control on "${sheet}"`, sheet }),
    });
    if (changed !== old) parts.setRawText(target, changed);
  }
}

/** Updates the parts that name the sheet of each of their references. */
export async function updateBookParts(parts: PackageEdit, references: ReferenceEdit): Promise<void> {
  for (const root of (await parts.documents('chart', 'chartEx', 'chartUserShapes')).values())
    updateDocument(root, references, { what: 'A chart', usage: 'list' });
  for (const root of (await parts.documents('connections')).values()) {
    updateDocument(root, references, { what: 'A data connection' });
    // The data model takes its tables through these.
    for (const node of root.walk()) {
      const { missing } = references.trace(node.name === 'rangePr' ? (node.get('sourceName') ?? '') : '', { what: '' });
      if (missing) references.reportLoss('A data connection', missing.what, 'cannot be refreshed');
    }
  }
}

/** Takes from charts their copies of cells that have changed. */
export async function dropStaleCaches(
  parts: PackageEdit,
  reads: Dependencies,
  changed: readonly Area[],
): Promise<void> {
  const textOf = (node: XmlNode): string => unescapeText(node.child('f')?.text ?? '').replace(/^\[0\]!/, '');
  const nodes = [...(await parts.documents('chart', 'chartEx')).values()]
    .flatMap((root) => [...root.walk()])
    // Another workbook's values are nowhere else in this one.
    .filter((node) => textOf(node) !== '' && !/\[[1-9]\d*\]/.test(textOf(node)));
  const stale = reads.reading(nodes.map(textOf), changed);
  for (const [index, node] of nodes.entries()) if (stale[index]) node.remove(({ name }) => CACHES.includes(name));
}
