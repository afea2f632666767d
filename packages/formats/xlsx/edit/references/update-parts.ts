import type { Warnings } from '../../../../core/index.js';
import {
  attempt,
  type CellRange,
  rangesOverlap,
  sameName,
  storedRange,
  type TableModel,
} from '../../../../sheet/index.js';
import { unescapeText } from '../../decode/index.js';
import { xstring } from '../../encode/index.js';
import type { Tabs } from '../book/index.js';
import type { PackageEdit, XmlNode } from '../package/index.js';
import type { Area, Dependencies } from './dependencies.js';
import type { ReferenceEdit, Site } from './reference-edit.js';
import type { Usage } from './table-move.js';

/** The elements whose text is a formula. `f` is that of charts, sparklines and newer rules. */
const FORMULA_ELEMENTS = new Map<string, Usage>([
  ['f', 'formula'],
  ['formula', 'row'],
  ['formula1', 'row'],
  ['formula2', 'row'],
  ['calculatedColumnFormula', 'row'],
  ['totalsRowFormula', 'formula'],
]);
/** Those of shapes and form controls. */
const FORMULA_ATTRIBUTES = [
  'textlink',
  'fmlaLink',
  'fmlaRange',
  'fmlaGroup',
  'fmlaTxbx',
  'linkedCell',
  'listFillRange',
];
const CACHES = ['numCache', 'strCache', 'multiLvlStrCache'];
/** By the kind of the relationship that leads to them. */
const PARTS_WITH_FORMULAS = new Map([
  ['chart', 'A chart'],
  ['chartEx', 'A chart'],
  ['drawing', 'A shape'],
  ['chartUserShapes', 'A shape'],
  ['ctrlProp', 'A form control'],
]);

function changeAttribute(node: XmlNode, name: string, change: (text: string) => string): void {
  const text = unescapeText(node.get(name) ?? '');
  const changed = text && change(text);
  if (changed !== text) node.set({ [name]: xstring(changed) });
}

function changeText(node: XmlNode, change: (text: string) => string): boolean {
  const text = unescapeText(node.text);
  const changed = text.trim() === '' ? text : change(text);
  if (changed !== text) node.text = xstring(changed);
  return changed !== text;
}

/** Updates every formula and range in a worksheet's frame, a table, a chart or a drawing. */
export function updateDocument(root: XmlNode, references: ReferenceEdit, site: Site): void {
  const areas = (list: string): string =>
    list
      .split(' ')
      .map((area) => references.follow(area, { ...site, usage: 'area' }))
      .join(' ');
  for (const node of root.walk()) {
    for (const child of node.children) {
      const usage = FORMULA_ELEMENTS.get(child.name);
      const own = site.usage ?? (node.name === 'cfRule' || FORMULA_ELEMENTS.has(node.name) ? 'row' : usage);
      const changed = usage && changeText(child, (text) => references.update(text, { ...site, usage: own }));
      // What a chart remembers of a range that has moved is of the old data.
      if (changed && references.changes.moves.length > 0) node.remove(({ name }) => CACHES.includes(name));
    }
    if (node.name === 'sqref') changeText(node, areas);
    if (node.name !== 'selection') changeAttribute(node, 'sqref', areas);
    for (const name of FORMULA_ATTRIBUTES) changeAttribute(node, name, (text) => references.update(text, site));
    if (node.name === 'cfvo')
      changeAttribute(node, 'val', (text) => references.update(text, { ...site, usage: 'row' }));
    if (node.name === 'hyperlink' && !node.relationship)
      changeAttribute(node, 'location', (text) => references.follow(text, site));
    if (node.name === 'dataRef' && !node.relationship)
      changeAttribute(node, 'sheet', (name) => references.sheetName(name));
    const pivot = node.name === 'pivotSource' ? node.child('name') : undefined;
    if (pivot) changeText(pivot, (text) => text.replace(/(?<=\]).+(?=!)/, (name) => references.sheetName(name)));
  }
}

/** A name of something that is gone becomes `#REF!`, as it does in Excel. */
export function updateNames(tabs: Tabs, references: ReferenceEdit, warnings: Warnings): void {
  for (const node of tabs.names) {
    const name = node.get('name') ?? '';
    const usage = /Print_Area$/i.test(name) ? 'print' : 'formula';
    changeText(node, (text) => {
      const missing = references.missing(text);
      if (!missing) return references.follow(text, { what: 'A name', sheet: tabs.scopeOf(node)?.original, usage });
      warnings.add('FEATURE_DROPPED', `The name ${name} needed ${missing.what}, and now stands for #REF!.`, {
        topic: name,
      });
      return '#REF!';
    });
  }
}

/** Updates charts, shapes and controls, and the links on shapes. */
export async function updateDrawings(parts: PackageEdit, references: ReferenceEdit): Promise<void> {
  for (const [part, kind] of await parts.reachable()) {
    const what = PARTS_WITH_FORMULAS.get(kind);
    if (what)
      updateDocument(await parts.document(part), references, { what, usage: what === 'A chart' ? 'area' : 'formula' });
    if ((kind !== 'drawing' && kind !== 'worksheet') || references.changes.renames.size === 0) continue;
    for (const link of (await parts.relationships(part)).children) {
      const target = link.get('Target') ?? '';
      const place = target.startsWith('#') ? (attempt(() => decodeURIComponent(target)) ?? target).slice(1) : '';
      const moved = references.follow(place, { what: 'A link' });
      if (moved !== place) link.set({ Target: `#${moved.replace(/[% "#]/g, encodeURIComponent)}` });
    }
  }
}

/** Takes from charts their copies of cells that have changed. `reads` is for this alone. */
export async function dropStaleCaches(
  parts: PackageEdit,
  reads: Dependencies,
  changed: readonly Area[],
): Promise<void> {
  const references: XmlNode[] = [];
  for (const [part, kind] of await parts.reachable()) {
    if (kind !== 'chart') continue;
    for (const node of (await parts.document(part)).walk()) {
      const text = unescapeText(node.child('f')?.text ?? '');
      // Another workbook's values are nowhere else in this one.
      if (text === '' || /\[[1-9]\d*\]/.test(text)) continue;
      // Each reference stands in a cell of its own, on a sheet that no workbook can have.
      const column = references.push(node);
      reads.add('', { top: 0, bottom: 0, left: column, right: column }, text.replace(/^\[0\]!/, ''));
    }
  }
  reads.spread(changed);
  for (const [index, node] of references.entries()) {
    if (reads.isStale('', 0, index + 1)) node.remove(({ name }) => CACHES.includes(name));
  }
}

/** Points pivot tables at their data, and has Excel refresh those whose data has changed. */
export async function updatePivots(
  parts: PackageEdit,
  references: ReferenceEdit,
  changed: readonly Area[],
  tables: readonly { sheet: string; table: TableModel }[],
): Promise<void> {
  const touched = (sheet: string, range: CellRange | undefined): boolean =>
    changed.some((area) => sameName(area.sheet, sheet) && (!range || rangesOverlap(area.range, range)));
  for (const [part, kind] of await parts.reachable()) {
    if (kind !== 'pivotCacheDefinition') continue;
    const root = await parts.document(part);
    for (const source of root.walk()) {
      if ((source.name !== 'worksheetSource' && source.name !== 'rangeSet') || source.relationship) continue;
      const [sheet, name] = [unescapeText(source.get('sheet') ?? ''), source.get('name')];
      const named = tables.find(({ table }) => sameName(table.name, name ?? ''));
      let stale = name === undefined ? touched(sheet, storedRange(source.get('ref'))) : changed.length > 0;
      if (named) stale = touched(named.sheet, named.table.range);
      const gone =
        references.changes.goneSheets.some((other) => sameName(other, sheet)) || references.missing(name ?? '');
      if (stale && !gone) root.set({ refreshOnLoad: true });
      changeAttribute(source, 'ref', (text) => references.follow(text, { what: 'A pivot table', sheet }));
      changeAttribute(source, 'sheet', (old) => references.sheetName(old));
    }
  }
}
