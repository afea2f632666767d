import { MAX_COLUMNS, MAX_ROWS, type Warnings } from '../../../core/index.js';
import { sameName, type TableModel } from '../../../sheet/index.js';
import type { XlsxBook } from '../decode/index.js';
import type { Tab, Tabs } from './book/index.js';
import type { PackageEdit } from './package/index.js';
import {
  type Area,
  Dependencies,
  dropStaleCaches,
  ReferenceEdit,
  type TableMove,
  updateDocument,
  updateDrawings,
  updateNames,
  updatePivots,
} from './references/index.js';
import {
  applyLayers,
  dataOf,
  type Layer,
  type NoteEdit,
  rewriteSheet,
  type SheetSurvey,
  type SourceTable,
  surveySheet,
  TableLayer,
  viewOf,
} from './sheet/index.js';

const WHOLE_SHEET = { top: 0, left: 0, bottom: MAX_ROWS, right: MAX_COLUMNS };

/** All that was asked of the source's own sheets. */
interface Edits {
  book: XlsxBook;
  parts: PackageEdit;
  tabs: Tabs;
  warnings: Warnings;
  notes: NoteEdit;
  layers: ReadonlyMap<Tab, readonly Layer[]>;
  /** The source's names of the sheets that were removed or replaced. */
  dropped: readonly string[];
  sourceTables: readonly SourceTable[];
  addedTables: readonly Pick<SourceTable, 'sheet' | 'table'>[];
}

type Kept = Tab & { original: string; part: string };

/** A table that takes another's name and place, on a sheet that was replaced, counts as the same one resized. */
function moveOf({ sheet, table }: SourceTable, successor: TableModel | undefined): TableMove[] {
  const [data, next] = [dataOf(table), successor && dataOf(successor)];
  if (next?.top !== data.top || next.left !== data.left || next.bottom === data.bottom) return [];
  return [{ sheet, data, bottom: next.bottom, totalsRow: table.totalsRow && successor?.totalsRow === true }];
}

function referencesOf(
  { tabs, dropped, sourceTables, addedTables }: Edits,
  filled: readonly TableLayer[],
): ReferenceEdit {
  const gone = sourceTables
    .filter(({ sheet }) => dropped.includes(sheet))
    .map((old) => ({ old, added: addedTables.find(({ table }) => sameName(table.name, old.table.name)) }));
  return new ReferenceEdit({
    renames: new Map(tabs.list.flatMap(({ name, original = name }) => (name === original ? [] : [[original, name]]))),
    moves: [
      ...filled.flatMap(({ slot: { source, range } }) => moveOf(source, { ...source.table, range })),
      ...gone.flatMap(({ old, added }) => (added?.sheet === old.sheet ? moveOf(old, added.table) : [])),
    ],
    goneSheets: dropped.filter((name) => !tabs.find(name)),
    goneTables: gone.map(({ old, added }) => ({ name: old.table.name, successor: added?.table })),
  });
}

/** Excel edits all selected sheets at once, so a new active sheet must be the only one. */
function select(frame: SheetSurvey['frame'], selected: boolean): void {
  if (selected) viewOf(frame).set({ tabSelected: true });
  else
    for (const view of frame.child('sheetViews')?.children ?? [])
      if (view.flag('tabSelected')) view.set({ tabSelected: undefined });
}

/**
 * Carries the edits through the source's sheets, names, tables, charts and pivots, and writes the sheets that change.
 * Says whether any values did, and where the stored results of formulas no longer hold.
 */
export async function settleSheets(edits: Edits): Promise<{ changed: boolean; staleFormulas: Area[] }> {
  const { book, parts, tabs, layers, dropped, sourceTables } = edits;
  const filled = [...layers.values()].flat().filter((layer) => layer instanceof TableLayer);
  const references = referencesOf(edits, filled);
  const changed: Area[] = [
    ...dropped.map((sheet) => ({ sheet, range: WHOLE_SHEET })),
    ...[...layers].flatMap(([{ original = '' }, list]) =>
      list.flatMap(({ changed }) => changed.map((range) => ({ sheet: original, range }))),
    ),
  ];
  const dependencies = changed.length > 0 ? new Dependencies(book.workbook.names, sourceTables) : undefined;
  const active = tabs.newActive();

  const surveys = new Map<Kept, SheetSurvey>();
  for (const tab of tabs.list.filter((tab): tab is Kept => tab.original !== undefined && tab.part !== undefined)) {
    const { original: name, part, kind } = tab;
    if (kind === 'chartsheet' && active) select(await parts.document(part), tab === active);
    if (kind !== 'worksheet' || !(dependencies || references.active || active || layers.has(tab))) continue;
    surveys.set(tab, await surveySheet(parts.source, { name, part }, references, dependencies));
  }
  const stale = dependencies?.spread(changed) ?? [];

  if (dependencies) await dropStaleCaches(parts, new Dependencies(book.workbook.names, sourceTables), stale);
  if (references.active) {
    updateNames(tabs, references, edits.warnings);
    await updateDrawings(parts, references);
    for (const { sheet, part, table } of sourceTables) {
      if (!dropped.includes(sheet))
        updateDocument(await parts.document(part), references, { what: `The table ${table.name}`, sheet });
    }
  }
  if (references.active || dependencies) await updatePivots(parts, references, stale, sourceTables);
  for (const layer of filled) layer.follow(references);

  for (const [tab, { frame, formulasChange }] of surveys) {
    const { original: name, part } = tab;
    const before = frame.toString();
    const rewrite = { name, part, frame, layers: layers.get(tab) ?? [], references, dependencies };
    if (references.active)
      updateDocument(frame, references, { what: `A rule or a sparkline on "${name}"`, sheet: name });
    if (active) select(frame, tab === active);
    const tables = sourceTables
      .filter(({ sheet }) => sheet === name)
      .map(({ table }) => ({
        name: table.name,
        range: filled.find(({ slot }) => slot.source.table === table)?.slot.range ?? table.range,
      }));
    if (rewrite.layers.length > 0) await applyLayers(parts, rewrite, tables, edits.notes);
    const hasCells = rewrite.layers.some(({ changed }) => changed.length > 0) || (await hasRows(rewrite.layers));
    if (hasCells || formulasChange || dependencies?.anyStale(name) || frame.toString() !== before)
      await rewriteSheet(parts, rewrite);
  }
  return { changed: changed.length > 0, staleFormulas: stale.slice(changed.length) };
}

async function hasRows(layers: readonly Layer[]): Promise<boolean> {
  for (const { rows } of layers) while (!rows.ready) await rows.load();
  return layers.some(({ rows }) => rows.next < Infinity);
}
