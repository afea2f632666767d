import { type CellRange, storedRange } from '../../../../sheet/index.js';
import { unescapeText } from '../../decode/index.js';
import { xstring } from '../../encode/index.js';
import type { XmlNode } from './xml-node.js';

/** The ranges of an element's `ref` or `sqref`. */
export function rangesOf(node: XmlNode | undefined): CellRange[] {
  const list = node?.get('ref') ?? node?.get('sqref') ?? node?.child('sqref')?.text ?? '';
  return list.split(' ').flatMap((text) => storedRange(text) ?? []);
}

export function changeAttribute(node: XmlNode, name: string, change: (text: string) => string): void {
  const text = unescapeText(node.get(name) ?? '');
  const changed = text && change(text);
  if (changed !== text) node.set({ [name]: xstring(changed) });
}

export function changeText(node: XmlNode, change: (text: string) => string): void {
  const text = unescapeText(node.text);
  const changed = text.trim() === '' ? text : change(text);
  if (changed !== text) node.text = xstring(changed);
}

/** These may not be empty, or mean nothing then. */
const LISTS =
  /^(?:mergeCells|hyperlinks|ignoredErrors|protectedRanges|dataValidations|conditionalFormattings|sparklines|sparklineGroups|cellWatches|rowBreaks|pivotCaches|slicerCaches|timelineCacheRefs|definedNames|ext|extLst)$/;

/** Takes elements away at any depth, and with the last of a list the list itself. Says whether `node` is spent so. */
export function prune(node: XmlNode, goes: (item: XmlNode) => boolean): boolean {
  const before = node.children.length;
  node.remove((child) => goes(child) || prune(child, goes));
  const { children, name } = node;
  if (children.length === before) return false;
  if (node.get('count')) node.set({ count: children.length });
  return name === 'sparklineGroup' ? !node.child('sparklines') : children.length === 0 && LISTS.test(name);
}
