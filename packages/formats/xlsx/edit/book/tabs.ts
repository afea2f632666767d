import { describeValue, RowcastError } from '../../../../core/index.js';
import { type DefinedName, type IsTable, type SheetSettings, sameName } from '../../../../sheet/index.js';
import { unescapeText, type WorkbookPart } from '../../decode/index.js';
import { definedNameXml, NAMESPACES, SHEET_STATES, xstring } from '../../encode/index.js';
import { XmlNode } from '../package/index.js';

const ORDER = [
  'fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups externalReferences definedNames',
  'calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing fileRecoveryPr',
  'webPublishObjects extLst',
]
  .join(' ')
  .split(' ');

export interface Tab {
  name: string;
  /** Its name in the source. Absent for a sheet that was added or replaced. */
  original?: string;
  part?: string;
  kind?: string;
  readonly node: XmlNode;
}

const isVisible = ({ node }: Tab): boolean => (node.get('state') ?? 'visible') === 'visible';

export function nameTaken({ name }: Tab): RowcastError {
  const message = `The file has a sheet named ${describeValue(name)}, which may be a chart sheet. Choose another name.`;
  return new RowcastError('SHEET_EXISTS', message, { sheet: name });
}

/** Gives an element an `r:id`, and the prefix its meaning unless the root does. */
export function setRelationship(root: XmlNode, node: XmlNode, id: string): XmlNode {
  for (const name of [...node.attributes.keys()]) if (name.endsWith(':id')) node.attributes.delete(name);
  if (root.get('xmlns:r') === undefined) root.set({ 'xmlns:r': NAMESPACES.relationships });
  if (root.get('xmlns:r') !== NAMESPACES.relationships) node.set({ 'xmlns:r': NAMESPACES.relationships });
  return node.set({ 'r:id': id });
}

/** A workbook's sheets and names. The part counts sheets by position, so it is brought up to date last. */
export class Tabs {
  list: Tab[];
  /** The tab that was asked to be the active one. */
  activated: Tab | undefined;
  readonly root: XmlNode;
  readonly #before: readonly Tab[];
  /** The sheet of each name that has one. */
  readonly #scopes = new Map<XmlNode, Tab>();
  #firstVisible: Tab | undefined;
  #lastId: number;

  constructor({ sheets }: WorkbookPart, root: XmlNode) {
    const nodes = root.ensure('sheets', ORDER).all('sheet');
    this.root = root;
    this.list = sheets.map(({ name, part, kind }, index) => ({ name, original: name, part, kind, node: nodes[index] }));
    this.#before = [...this.list];
    this.#lastId = nodes.reduce((most, node) => Math.max(most, Number(node.get('sheetId')) || 0), 0);
    for (const name of this.names) {
      const tab = this.list[Number(name.get('localSheetId'))];
      if (tab) this.#scopes.set(name, tab);
    }
  }

  get names(): XmlNode[] {
    return this.root.child('definedNames')?.children ?? [];
  }

  find(name: string): Tab | undefined {
    return this.list.find((tab) => sameName(tab.name, name));
  }

  scopeOf(name: XmlNode): Tab | undefined {
    return this.#scopes.get(name);
  }

  add(name: string): Tab {
    const tab = { name, node: new XmlNode('sheet').set({ name: xstring(name), sheetId: ++this.#lastId }) };
    this.list.push(tab);
    return tab;
  }

  remove(tab: Tab): void {
    this.list = this.list.filter((other) => other !== tab);
    this.dropNames(tab, () => true);
  }

  /** Puts the named sheets in this order. The others, such as chart sheets, keep their places. */
  arrange(names: readonly string[]): void {
    const ordered = names.flatMap((name) => this.find(name) ?? []);
    for (const [index, tab] of this.list.entries()) if (!ordered.includes(tab)) ordered.splice(index, 0, tab);
    this.list = ordered;
  }

  /** Takes in the settings that the workbook holds for a sheet. */
  apply(tab: Tab, { visibility, active, firstVisible }: SheetSettings): void {
    if (visibility) tab.node.set({ state: SHEET_STATES[visibility] });
    if (active) {
      this.activated ??= tab;
      if (!visibility) tab.node.set({ state: undefined });
    }
    if (firstVisible) this.#firstVisible ??= tab;
  }

  dropNames(tab: Tab | undefined, test: (name: string) => boolean): void {
    const goes = (node: XmlNode): boolean =>
      this.#scopes.get(node) === tab && test(unescapeText(node.get('name') ?? ''));
    this.root.child('definedNames')?.remove(goes);
  }

  /** Adds a name, in the place of any that it would repeat. */
  define(defined: DefinedName, isTable: IsTable): void {
    const tab = defined.sheet === undefined ? undefined : this.find(defined.sheet);
    this.dropNames(tab, (name) => sameName(name, defined.name));
    const node = this.root
      .ensure('definedNames', ORDER)
      .append(XmlNode.parse(definedNameXml(defined, undefined, isTable)));
    if (tab) this.#scopes.set(node, tab);
  }

  recalculateOnLoad(): void {
    this.root.ensure('calcPr', ORDER).set({ fullCalcOnLoad: true });
  }

  /** The sheet that the workbook will open on, if that is no longer the same. */
  newActive(): Tab | undefined {
    const old = this.#before[Number(this.root.child('bookViews')?.children[0]?.get('activeTab') ?? 0)];
    const active = this.activated ?? (this.list.includes(old) && isVisible(old) ? old : this.list.find(isVisible));
    if (!active)
      throw new RowcastError('INVALID_OPTION', 'Every sheet would be hidden or gone, and Excel needs one to show.');
    return active === old ? undefined : active;
  }

  finish(): void {
    const { root, list } = this;
    this.#placeViews();
    const sheets = root.ensure('sheets', ORDER);
    if (list.length !== this.#before.length || list.some((tab, index) => tab !== this.#before[index])) {
      sheets.remove(() => true);
      for (const { node } of list) sheets.append(node);
    }
    for (const tab of list) {
      if (this.find(tab.name) !== tab) throw nameTaken(tab);
      if (tab.name !== tab.original) tab.node.set({ name: xstring(tab.name) });
    }
    for (const [node, tab] of this.#scopes) node.set({ localSheetId: list.indexOf(tab) });
    if (this.#scopes.size > 0 && this.names.length === 0) root.replace('definedNames', undefined, ORDER);
  }

  #placeViews(): void {
    const { root, list } = this;
    const active = this.newActive();
    const moved = list[0] !== this.#before[0];
    if (active || this.#firstVisible || moved) root.ensure('bookViews', ORDER).ensure('workbookView', []);
    for (const view of root.child('bookViews')?.children ?? []) {
      const old = Number(view.get('activeTab') ?? 0);
      const activeTab = Math.max(0, list.indexOf(active ?? this.#before[old]));
      if (activeTab !== old) view.set({ activeTab });
      if (this.#firstVisible) view.set({ firstSheet: list.indexOf(this.#firstVisible) });
      else if (activeTab !== old && Number(view.get('firstSheet')) > activeTab) view.set({ firstSheet: activeTab });
    }
    const ids = list.map(({ node }) => node.get('sheetId'));
    for (const view of root.child('customWorkbookViews')?.children ?? []) {
      if (!ids.includes(view.get('activeSheetId'))) view.set({ activeSheetId: ids[0] });
    }
  }
}
