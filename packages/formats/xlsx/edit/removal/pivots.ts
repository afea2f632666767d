import { quoteSheetName, rangesOverlap, sameName, storedRange } from '../../../../sheet/index.js';
import { targetOf, unescapeText, type XlsxBook } from '../../decode/index.js';
import type { Tabs } from '../book/index.js';
import { type PackageEdit, prune, rangesOf, type XmlNode } from '../package/index.js';
import { type Area, type Dependencies, indexOfHeader, type ReferenceEdit } from '../references/index.js';
import { cachedTexts, scrubCache } from './scrub-cache.js';

interface Cache {
  part: string;
  root: XmlNode;
  /** The elements that name its cells in this workbook. */
  sources: XmlNode[];
  /** Its pivot tables that stay, with the source's names of their sheets. */
  tables: { sheet: string; root: XmlNode }[];
}

function formulaOf(source: XmlNode): string {
  const sheet = quoteSheetName(unescapeText(source.get('sheet') ?? ''));
  return source.get('name') ?? `${sheet}!${source.get('ref')}`;
}

/** Keeps pivot tables in step with their data, and old data out of their caches. */
export class Pivots {
  readonly #parts: PackageEdit;
  readonly #references: ReferenceEdit;
  readonly #caches: Cache[] = [];
  readonly #scrubbed = new Set<Cache>();

  constructor(parts: PackageEdit, references: ReferenceEdit) {
    this.#parts = parts;
    this.#references = references;
  }

  /** A cache goes with the last of its tables. `dropped` are the parts of the sheets that have gone. */
  async open({ workbook }: XlsxBook, tabs: Tabs, dropped: readonly string[]): Promise<void> {
    const parts = this.#parts;
    const tablesOn = async (sheet: string, cache: string): Promise<string[]> => {
      const found: string[] = [];
      for (const { kind, target } of await parts.source.relationships(sheet)) {
        const own = kind === 'pivotTable' && targetOf(await parts.source.relationships(target), 'pivotCacheDefinition');
        if (own === cache) found.push(target);
      }
      return found;
    };
    for (const [part, root] of await parts.documents('pivotCacheDefinition')) {
      const named = [...root.walk()].filter(({ name }) => name === 'worksheetSource' || name === 'rangeSet');
      const cache: Cache = { part, root, sources: named.filter((source) => !source.relationship), tables: [] };
      for (const { original: sheet, part: own } of tabs.list) {
        if (sheet === undefined || own === undefined) continue;
        for (const table of await tablesOn(own, part)) cache.tables.push({ sheet, root: await parts.document(table) });
      }
      const lost = (await Promise.all(dropped.map((sheet) => tablesOn(sheet, part)))).flat();
      // Cube formulas use a cache of the data model without any table.
      const isSpent = cache.tables.length === 0 && lost.length > 0 && !root.child('cacheHierarchies');
      const id = isSpent ? workbook.relationships.find(({ target }) => target === part)?.id : undefined;
      if (id === undefined) {
        this.#caches.push(cache);
      } else {
        await parts.unrelate(workbook.part, id);
        prune(tabs.root, (node) => node.relationship === id);
      }
    }
  }

  /**
   * Points the caches at their data, and has Excel refresh those that read `changed` cells. Those that read `removed`
   * cells lose their copy of the data. Gives the cells of their tables, which show the old data too.
   */
  async follow(reads: Dependencies, changed: readonly Area[], removed: readonly Area[]): Promise<Area[]> {
    const emptied: Area[] = [];
    for (const cache of this.#caches) {
      const { root, sources, tables } = cache;
      const readsAny = (areas: readonly Area[]): boolean => reads.reading(sources.map(formulaOf), areas).includes(true);
      const [isStale, holdsRemoved] = [readsAny(changed), readsAny(removed)];
      const what = tables.length > 0 ? `The pivot table ${tables[0].root.get('name')}` : 'A pivot table';
      for (const source of sources) this.#reportFields(source, cache, what);
      const hasData = sources.map((source) => this.#references.followSource(source, what)).every(Boolean);
      if (!hasData) root.set({ refreshOnLoad: undefined });
      else if (isStale) root.set({ refreshOnLoad: true });
      if (hasData && !holdsRemoved) continue;
      await this.#dropRecords(cache);
      for (const { sheet, root } of hasData ? tables : [])
        emptied.push(...rangesOf(root.child('location')).map((range) => ({ sheet, range })));
    }
    return emptied;
  }

  /** The texts that `finish` will ask about. */
  get texts(): string[] {
    return [...this.#scrubbed].flatMap(({ root }) => cachedTexts(root));
  }

  /** `isKept` says whether some cell still has a text. */
  finish(isKept: (text: string) => boolean): void {
    for (const { root, tables } of this.#scrubbed) {
      const roots = tables.map((table) => table.root);
      const { loosened, kept } = scrubCache(root, roots, isKept);
      for (const field of kept) {
        const message = `A pivot table is filtered or grouped by "${field}", so the file still lists that field's old values. They go when Excel refreshes and saves it.`;
        this.#references.warnings.add('OLD_DATA_KEPT', message, { topic: `pivot ${field}` });
      }
      for (const field of loosened) {
        const message = `A pivot table is filtered by "${field}", and some of that field's old values are gone. Check its filter in Excel.`;
        this.#references.warnings.add('RANGE_NOT_FOLLOWED', message, { topic: `pivot ${field}` });
      }
    }
  }

  /** Excel finds a pivot table's fields by their headers, and LibreOffice by their places. */
  #reportFields(source: XmlNode, { root, tables }: Cache, what: string): void {
    const references = this.#references;
    const [sheet, ref] = [unescapeText(source.get('sheet') ?? ''), source.get('ref') ?? ''];
    const range = storedRange(ref);
    const replacement = references.changes.replacements.find(({ sheet: own, old }) =>
      range ? sameName(own, sheet) && rangesOverlap(old.range, range) : sameName(old.name, source.get('name')),
    );
    if (!replacement) return;
    const { old, fresh, places } = replacement;
    const { left } = storedRange(references.follow(ref, { what, sheet, usage: 'area' })) ?? fresh.range;
    for (const [index, field] of (root.child('cacheFields')?.children ?? []).entries()) {
      const name = unescapeText(field.get('name') ?? '');
      const place = places[indexOfHeader(old, name)];
      const uses = tables.map((table) => table.root.child('pivotFields')?.children[index]);
      if (place === undefined || !uses.some((use) => use?.get('axis') ?? use?.flag('dataField'))) continue;
      const message = `${what} uses the column "${name}", which has moved. Excel follows it, but LibreOffice shows another in its place. Put new columns after the old ones.`;
      if (place < 0) references.reportLoss(what, `the column "${name}"`, 'loses that field');
      else if (fresh.range.left + place !== left + index)
        references.warnings.add('RANGE_NOT_FOLLOWED', message, { topic: what });
    }
  }

  async #dropRecords(cache: Cache): Promise<void> {
    const { root, part } = cache;
    this.#scrubbed.add(cache);
    const records = (await this.#parts.source.relationships(part)).filter(({ kind }) => kind === 'pivotCacheRecords');
    await this.#parts.unrelate(part, ...records.map(({ id }) => id));
    for (const name of [...root.attributes.keys()]) if (name.endsWith(':id')) root.attributes.delete(name);
    root.set({ saveData: false, missingItemsLimit: 0, recordCount: undefined });
  }
}
