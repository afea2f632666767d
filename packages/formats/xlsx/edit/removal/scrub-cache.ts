import { DAY_MS } from '../../../../core/index.js';
import { unescapeText } from '../../decode/index.js';
import type { XmlNode } from '../package/index.js';

const BOUNDS = { minValue: undefined, maxValue: undefined, minDate: undefined, maxDate: undefined };
const standInDate = (index: number): string => new Date(Date.UTC(2000, 0) + index * DAY_MS).toISOString().slice(0, 19);

/** Whether pivot tables hide some of a field's items, or show only one. */
function isFiltered(tables: readonly XmlNode[], field: number): boolean {
  return tables.some((table) => {
    const items = table.child('pivotFields')?.children[field]?.child('items')?.children ?? [];
    const page = table.child('pageFields')?.children.find((item) => Number(item.get('fld')) === field);
    return page?.get('item') !== undefined || items.some((item) => item.flag('h'));
  });
}

/** The texts that a pivot cache remembers. */
export function cachedTexts(cache: XmlNode): string[] {
  return [...cache.walk()].flatMap((node) => (node.name === 's' ? unescapeText(node.get('v') ?? '') : []));
}

/**
 * Takes old values out of the lists of a pivot cache. Its tables and slicers know an item by its position, so each gets
 * a stand-in, which the next refresh drops. A text stays if `isKept`, and a number or a date if a filter or a group
 * needs it. Gives the names of the filtered fields that have lost an item, and of those that keep old numbers or dates.
 */
export function scrubCache(
  cache: XmlNode,
  tables: readonly XmlNode[],
  isKept: (text: string) => boolean,
): Record<'loosened' | 'kept', Set<string>> {
  const [loosened, kept] = [new Set<string>(), new Set<string>()];
  for (const [index, field] of (cache.child('cacheFields')?.children ?? []).entries()) {
    const list = field.child('sharedItems');
    if (!list) continue;
    const filtered = isFiltered(tables, index);
    const keepsNumbers = filtered || field.child('fieldGroup')?.child('rangePr') !== undefined;
    for (const [place, item] of list.children.entries()) {
      const text = unescapeText(item.get('v') ?? '');
      if (item.name === 's' && !isKept(text)) {
        item.set({ v: `(removed ${place + 1})` });
        if (filtered) loosened.add(field.get('name') ?? '');
      }
      if (keepsNumbers && (item.name === 'n' || item.name === 'd')) kept.add(field.get('name') ?? '');
      if (item.name === 'n' && !keepsNumbers) item.set({ v: place });
      if (item.name === 'd' && !keepsNumbers) item.set({ v: standInDate(place) });
    }
    if (!keepsNumbers) list.set(BOUNDS);
  }
  return { loosened, kept };
}
