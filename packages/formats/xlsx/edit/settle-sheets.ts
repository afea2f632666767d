import { MAX_COLUMNS, MAX_ROWS, type Warnings } from '../../../core/index.js';
import { type CellRange, rangeContains, sameName, type TableModel } from '../../../sheet/index.js';
import type { XlsxBook } from '../decode/index.js';
import type { Tab, Tabs } from './book/index.js';
import { dataOf, type Moves } from './moves/index.js';
import type { PackageEdit, XmlNode } from './package/index.js';
import {
  type Area,
  Dependencies,
  dropStaleCaches,
  ReferenceEdit,
  type Replacement,
  updateBookParts,
  updateDocument,
  updateNames,
  updateSheetParts,
} from './references/index.js';
import {
  type DroppedSheet,
  forgetSheets,
  type LostCells,
  Pivots,
  reportCopies,
  reportOldNotes,
  settleSlicers,
} from './removal/index.js';
import {
  applyLayers,
  type Layer,
  type NoteEdit,
  rewriteSheet,
  type SheetContext,
  type SheetSurvey,
  surveySheet,
  viewOf,
} from './sheet/index.js';
import { type SourceTable, TableLayer } from './table/index.js';

const WHOLE_SHEET = { top: 0, left: 0, bottom: MAX_ROWS, right: MAX_COLUMNS };

/** All that was asked of the source's own sheets. */
interface Edits {
  book: XlsxBook;
  parts: PackageEdit;
  tabs: Tabs;
  warnings: Warnings;
  notes: NoteEdit;
  layers: ReadonlyMap<Tab, readonly Layer[]>;
  moves: Moves;
  lost: LostCells;
  dropped: readonly DroppedSheet[];
  replacements: readonly Replacement[];
  sourceTables: readonly SourceTable[];
  addedTables: readonly { table: TableModel }[];
}

type Kept = Tab & { original: string; part: string };

function referencesOf({
  book,
  tabs,
  dropped,
  sourceTables,
  addedTables,
  moves,
  replacements,
  warnings,
}: Edits): ReferenceEdit {
  const goneTables = sourceTables
    .filter(({ sheet }) => dropped.some(({ name }) => name === sheet))
    .map(({ table: { name } }) => ({
      name,
      successor: addedTables.find(({ table }) => sameName(table.name, name))?.table,
    }));
  const renames = new Map(
    tabs.list.flatMap(({ name, original = name }) => (name === original ? [] : [[original, name]])),
  );
  const goneSheets = dropped.map(({ name }) => name).filter((name) => !tabs.find(name));
  const names = book.workbook.sheets.map(({ name }) => name);
  const spanned = (...ends: string[]): string[] => {
    const [first, last] = ends.map((end) => names.findIndex((name) => sameName(name, end)));
    return names.slice(Math.min(first, last), Math.max(first, last) + 1);
  };
  return new ReferenceEdit({ renames, moves, replacements, spanned, goneSheets, goneTables }, warnings);
}

/** Where values are `removed`, and where they are only `added`, by their places in the source. These may be too large. */
function changedAreas({ dropped, layers, moves }: Edits): Record<'removed' | 'added', Area[]> {
  const removed = dropped.map(({ name }) => ({ sheet: name, range: WHOLE_SHEET }));
  const added: Area[] = [];
  for (const [{ original: sheet = '' }, list] of layers) {
    const slack = moves.on(sheet).list.reduce((sum, { push }) => sum + Math.abs(push), 0);
    for (const layer of list) {
      if (!(layer instanceof TableLayer)) {
        const widened = (range: CellRange): CellRange => ({
          ...range,
          top: range.top - slack,
          bottom: range.bottom + slack,
        });
        removed.push(...layer.changed.map((range) => ({ sheet, range: widened(range) })));
      } else if (layer.changed.length > 0) {
        const { source, appends, sample } = layer.slot;
        const { range } = source.table;
        // A range that ends with the table, or a little below it, takes in the new rows.
        const rows = { top: appends ? sample.index : dataOf(source.table).top, bottom: range.bottom + 1 };
        (appends ? added : removed).push({ sheet, range: { ...range, ...rows } });
      }
    }
  }
  return { removed, added };
}

/** Excel edits all selected sheets at once, so a new active sheet must be the only one. */
function select(frame: SheetSurvey['frame'], selected: boolean): void {
  if (selected) viewOf(frame).set({ tabSelected: true });
  else
    for (const view of frame.child('sheetViews')?.children ?? [])
      if (view.flag('tabSelected')) view.set({ tabSelected: undefined });
}

async function updateParts(
  { parts, tabs, sourceTables }: Edits,
  kept: readonly Kept[],
  references: ReferenceEdit,
): Promise<void> {
  updateNames(tabs, references);
  await updateBookParts(parts, references);
  for (const { original: sheet, part } of kept) await updateSheetParts(parts, { sheet, part }, references);
  for (const { sheet, part, table } of sourceTables) {
    if (part === undefined || !kept.some(({ original }) => original === sheet)) continue;
    updateDocument(await parts.document(part), references, {
      what: `The table ${table.name}`,
      sheet,
      at: dataOf(table),
    });
  }
}

const linksIn = (frame: XmlNode): (string | undefined)[] =>
  frame.child('hyperlinks')?.children.map(({ relationship }) => relationship) ?? [];

async function hasRows(layers: readonly Layer[]): Promise<boolean> {
  for (const { rows } of layers) while (!rows.ready) await rows.load();
  return layers.some(({ rows }) => rows.next < Infinity);
}

/**
 * Carries the edits through the source's sheets, names, tables, charts and pivots, and writes the sheets that change.
 * Says whether any values did, and where the stored results of formulas no longer hold.
 */
export async function settleSheets(edits: Edits): Promise<{ changed: boolean; staleFormulas: Area[]; pivots: Pivots }> {
  const { book, parts, tabs, layers, moves, lost, dropped, sourceTables, warnings } = edits;
  const references = referencesOf(edits);
  const { removed, added } = changedAreas(edits);
  const changed = removed.length + added.length > 0;
  const reads = new Dependencies(book.workbook.names, sourceTables);
  const dependencies = changed ? reads : undefined;
  const active = tabs.newActive();
  if (dropped.length > 0) await settleSlicers(book, parts, tabs, dropped);
  if (references.changes.goneSheets.length > 0) await forgetSheets(parts, references.changes.goneSheets, warnings);
  if (removed.length > 0) await reportCopies(parts, warnings);

  const kept = tabs.list.filter((tab): tab is Kept => tab.original !== undefined && tab.part !== undefined);
  const contextOf = ({ original: name, part }: Kept): SheetContext => ({
    name,
    part,
    references,
    dependencies,
    isLost: lost.on(name),
  });
  const surveys = new Map<Kept, SheetSurvey>();
  for (const tab of kept) {
    if (tab.kind === 'chartsheet' && active) select(await parts.document(tab.part), tab === active);
    if (tab.kind !== 'worksheet' || !(changed || references.active || active || layers.has(tab))) continue;
    surveys.set(tab, await surveySheet(parts.source, contextOf(tab)));
  }
  const spread = (areas: readonly Area[]): Area[] => (areas.length > 0 ? reads.spread(areas) : []);
  const [fromRemoved, fromAdded] = [spread(removed), spread(added)];
  const pivots = new Pivots(parts, references);
  if (changed || references.active)
    await pivots.open(
      book,
      tabs,
      dropped.map(({ part }) => part),
    );
  const emptied = await pivots.follow(reads, [...fromRemoved, ...fromAdded], fromRemoved);
  const fromPivots = spread(emptied);
  if (changed) await dropStaleCaches(parts, reads, [...fromRemoved, ...fromAdded, ...fromPivots]);
  if (references.active) await updateParts(edits, kept, references);

  for (const [tab, { frame, formulasChange, offsets }] of surveys) {
    const { original: name, part } = tab;
    const [before, links] = [frame.toString(), linksIn(frame)];
    const own = { layers: layers.get(tab) ?? [], moves: moves.on(name) };
    const ranges = emptied.flatMap(({ sheet, range }) => {
      const offset = own.moves.offsetOf(range);
      return sheet === name ? { ...range, top: range.top + offset, bottom: range.bottom + offset } : [];
    });
    const rewrite = { ...contextOf(tab), frame, offsets, layers: own.layers, emptied: ranges };
    for (const range of ranges) lost.add(name, (row, column) => rangeContains(range, row, column));
    if (references.active)
      updateDocument(frame, references, { what: `A rule or a sparkline on "${name}"`, sheet: name });
    if (active) select(frame, tab === active);
    for (const layer of own.layers.filter((layer) => layer instanceof TableLayer)) {
      layer.follow(references);
      if (!layer.slot.appends) await reportOldNotes(parts, part, layer.slot, warnings);
    }
    const tables = sourceTables.filter(({ sheet }) => sheet === name).map(({ table }) => own.moves.tableOf(table));
    if (own.layers.length > 0) await applyLayers(rewrite, tables, edits.notes);
    const left = new Set(linksIn(frame));
    await parts.unrelate(part, ...links.filter((id) => id !== undefined && !left.has(id)));
    const hasCells =
      ranges.length > 0 || own.layers.some(({ changed }) => changed.length > 0) || (await hasRows(own.layers));
    if (hasCells || formulasChange || dependencies?.anyStale(name) || frame.toString() !== before)
      await rewriteSheet(parts, rewrite);
  }
  const staleFormulas = [...fromRemoved.slice(removed.length), ...fromAdded.slice(added.length), ...fromPivots];
  return { changed, staleFormulas, pivots };
}
