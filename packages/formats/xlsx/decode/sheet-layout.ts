import { MAX_COLUMNS } from '../../../core/index.js';
import {
  addLinks,
  type CellRange,
  type DecodedLayout,
  emptyLayout,
  type SheetSettings,
  storedRange,
} from '../../../sheet/index.js';
import { basePixels, noteUnheld, storedPixels, withoutUnset, type XmlElement } from '../../shared/index.js';
import type { OfficePackage, Relationship } from './office-package.js';
import type { SheetFrame } from './sheet-frame.js';
import { unescapeText } from './string-item.js';
import type { DecodedStyles } from './styles.js';
import { readTable } from './table.js';

/** By the name of an element, or the kind of a relationship. */
const UNREAD = new Map([
  ['conditionalFormatting', 'conditional formats'],
  ['conditionalFormattings', 'conditional formats'],
  ['dataValidations', 'data validations'],
  ['sparklineGroups', 'sparklines'],
  ['scenarios', 'scenarios'],
  ['chart', 'charts'],
  ['chartEx', 'charts'],
  ['image', 'images'],
  ['comments', 'comments'],
  ['pivotTable', 'pivot tables'],
  ['slicer', 'slicers'],
  ['oleObject', 'embedded objects'],
  ['package', 'embedded objects'],
  ['control', 'form controls'],
  ['ctrlProp', 'form controls'],
]);

function rangesIn(texts: (string | undefined)[]): CellRange[] {
  return texts.flatMap((text) => text?.split(' ') ?? []).flatMap((text) => storedRange(text) ?? []);
}

function readColumns(root: XmlElement, styles: DecodedStyles): DecodedLayout['columns'] {
  const columns: DecodedLayout['columns'] = [];
  const elements = root.all('cols').flatMap((cols) => cols.all('col'));
  for (const col of elements.slice(0, MAX_COLUMNS)) {
    const width = col.number('width');
    const layout = withoutUnset({
      pixels: width ? storedPixels(width, styles.baseFont) : undefined,
      style: col.number('style') ? styles.formats[col.number('style') ?? 0]?.style : undefined,
      hidden: col.flag('hidden') || width === 0,
      outlineLevel: col.number('outlineLevel') || undefined,
      collapsed: col.flag('collapsed'),
    });
    const first = Math.max(Math.floor(col.number('min') ?? 1), 1);
    const last = Math.min(Math.floor(col.number('max') ?? first), MAX_COLUMNS);
    columns.length = Math.max(columns.length, last);
    columns.fill(layout, first - 1, Math.max(last, 0));
  }
  return columns;
}

function readSettings(root: XmlElement, styles: DecodedStyles): SheetSettings {
  const view = root.child('sheetViews', 'sheetView');
  const zoom = view?.number('zoomScale');
  return {
    ...withoutUnset({
      zoom: zoom === 100 ? undefined : zoom || undefined,
      rightToLeft: view?.flag('rightToLeft'),
      hideZeros: view && !view.flag('showZeros', true),
      tabColor: styles.color(root.child('sheetPr', 'tabColor')),
    }),
    ...(view && !view.flag('showGridLines', true) && { gridlines: false }),
  };
}

async function findUnread(parts: OfficePackage, root: XmlElement, related: Relationship[]): Promise<Set<string>> {
  const extensions = root.child('extLst')?.children.flatMap((extension) => extension.children) ?? [];
  const names = [...root.children, ...extensions].map((element) => element.name);
  const unread = new Set<string>();
  for (const { kind, target } of related) {
    names.push(kind);
    if (kind !== 'drawing' || !parts.find(target)) continue;
    const drawn = await parts.unlessDamaged(`The pictures and charts of ${target}`, () => parts.relationships(target));
    names.push(...new Set(drawn?.map((relationship) => relationship.kind)));
    const small = parts.entry(target).size <= parts.limits.partBytes;
    if (!small || /<(?:\w+:)?(?:sp|cxnSp)[\s>]/.test(await parts.text(target))) unread.add('shapes');
  }
  for (const name of names) if (UNREAD.has(name)) unread.add(UNREAD.get(name) as string);
  return unread;
}

export async function readLayout(
  parts: OfficePackage,
  part: string,
  { root, rowOutlineLevels }: SheetFrame,
  styles: DecodedStyles,
): Promise<DecodedLayout> {
  const related = (await parts.unlessDamaged(`The links and tables of ${part}`, () => parts.relationships(part))) ?? [];
  const ignored = root.child('ignoredErrors')?.children.filter((error) => error.flag('numberStoredAsText')) ?? [];
  const defaults = root.child('sheetFormatPr');
  const defaultWidth = defaults?.number('defaultColWidth');
  const layout: DecodedLayout = {
    ...emptyLayout(),
    settings: readSettings(root, styles),
    columns: readColumns(root, styles),
    defaultPixels: defaultWidth
      ? storedPixels(defaultWidth, styles.baseFont)
      : basePixels(defaults?.number('baseColWidth') ?? 8, styles.baseFont),
    defaultHeight: defaults?.flag('customHeight') ? defaults.number('defaultRowHeight') : undefined,
    filter: storedRange(root.child('autoFilter')?.get('ref')),
    merges: rangesIn(root.child('mergeCells')?.children.map((merge) => merge.get('ref')) ?? []),
    numbersAsText: rangesIn(ignored.map((error) => error.get('sqref'))),
    rowOutlineLevels,
    unread: await findUnread(parts, root, related),
  };
  const pane = root.child('sheetViews', 'sheetView', 'pane');
  if (pane?.get('state')?.startsWith('frozen')) {
    layout.freeze = { rows: pane.number('ySplit') ?? 0, columns: pane.number('xSplit') ?? 0 };
  }
  const targets = new Map(related.map(({ id, target }) => [id, target]));
  for (const link of root.child('hyperlinks')?.children ?? []) {
    const [location, tip] = ['location', 'tooltip'].map((name) => unescapeText(link.get(name) ?? '') || undefined);
    addLinks(layout, storedRange(link.get('ref')), { target: targets.get(link.get('id') ?? ''), location, tip });
  }
  for (const { kind, target } of related) {
    if (kind !== 'table') continue;
    const element = await parts.unlessDamaged(`The settings of the table in ${target}`, () => parts.xml(target));
    const table = element && readTable(element);
    noteUnheld(layout.unread, { criteria: element?.child('autoFilter', 'filterColumn')?.children.length });
    if (table) layout.tables.push(table);
    else layout.unread.add('tables');
  }
  return layout;
}
