import type { Catalog, Relation, TableColumn } from '../../../adapters/databases/shared/index.js';
import { describeValue, optionName, RowcastError, suggest, type Warning, Warnings } from '../../core/index.js';
import type { Reads, Snapshot } from '../database/index.js';
import type { Settings } from '../options.js';
import { fileStems } from './file-names.js';
import { reportHidden } from './report-hidden.js';
import { labelOf, type Selected, selectTables, skip, spellingsOf, unknownTable } from './select-tables.js';
import { optionsFor, statementFor, type Task } from './task.js';
import { mayReadMore } from './task-source.js';

export interface Plan {
  tasks: Task[];
  /** Why the files may not all show one moment. */
  notes: string[];
  warnings: Warning[];
}

type Draft = Omit<Task, 'file'>;

/** A misspelt key would dump the very rows or columns that it was meant to hold back. */
function checkTableKeys(catalog: Catalog, selected: readonly Selected[], settings: Settings): void {
  for (const key of Object.keys(settings.tables)) {
    const isMeant = (relation: Relation): boolean => spellingsOf(relation).includes(key);
    if (!catalog.relations.some(isMeant))
      throw unknownTable(`In ${optionName('tables')}, the name`, key, catalog.relations, catalog);
    const owner = selected.find(({ partitions }) => partitions.some(isMeant));
    if (owner && !selected.some(({ relation }) => isMeant(relation))) {
      const whole = labelOf(owner.relation, catalog);
      throw new RowcastError(
        'INVALID_OPTION',
        `${key} is a partition, and is dumped as a part of ${whole}. Set its options for ${whole} instead.`,
      );
    }
  }
}

function tableDraft(
  { relation, parents, without }: Selected,
  label: string,
  all: TableColumn[],
  settings: Settings,
): Draft {
  const omit = optionsFor({ ...relation, parents }, settings).flatMap((options) => options.omit);
  const names = all.map((column) => column.name);
  const unknown = omit.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const message = `${label} has no column ${describeValue(unknown)} to leave out.${suggest(unknown, names)}`;
    throw new RowcastError('UNKNOWN_COLUMN', message, { column: unknown });
  }
  const keepsGenerated = relation.kind === 'view' || (settings.generatedColumns ?? settings.format !== 'csv');
  const isKept = ({ name, generated }: TableColumn): boolean => !omit.includes(name) && (keepsGenerated || !generated);
  const columns = all.filter(isKept).map(({ name, type }) => ({ name, type }));
  const omitted = all.filter((column) => !isKept(column)).map((column) => column.name);
  const { schema, name, kind, only = false } = relation;
  return { label, name, kind, table: { schema, only, parents, without, columns, omitted } };
}

/** `omit` holds a column back from its table's file, and a view may show it all the same. */
function reportOmittedInViews(drafts: readonly Draft[], settings: Settings, warnings: Warnings): void {
  const omitted = new Set(Object.values(settings.tables).flatMap(({ omit }) => omit));
  for (const { label, kind, table } of drafts) {
    for (const { name } of kind === 'view' ? (table?.columns ?? []) : []) {
      if (!omitted.has(name)) continue;
      const message = `The view ${label} has a column ${describeValue(name)}, and ${optionName('omit')} leaves a column of that name out of another table. If it is the same data, omit it from the view too.`;
      warnings.add('OPTION_IGNORED', message, { sheet: label, column: name });
    }
  }
}

function queryDrafts({ queries }: Settings): Draft[] {
  return Object.keys(queries).map((name) => ({ label: name, name, kind: 'query' }));
}

function snapshotNotes(catalog: Catalog, selected: readonly Selected[], drafts: readonly Draft[]): string[] {
  const read = new Set(selected.flatMap(({ relation, partitions }) => [relation, ...partitions]));
  // What a view or a query reads is not known.
  const readsAnything = drafts.some((draft) => draft.kind !== 'table');
  return catalog.relations.flatMap((relation) => {
    if (!relation.outsideSnapshot || !(read.has(relation) || readsAnything)) return [];
    const doubt = read.has(relation) ? '' : ', and a view or query may read it';
    return `${labelOf(relation, catalog)} ${relation.outsideSnapshot}${doubt}.`;
  });
}

function withFiles(drafts: readonly Draft[], { name, format, gzip }: Settings): Task[] {
  if (format === 'workbook')
    return drafts.map((draft) => ({ ...draft, file: `${fileStems([name ?? 'dump'])[0]}.xlsx` }));
  const stems = fileStems(drafts.map((draft) => draft.label));
  return drafts.map((draft, index) => ({ ...draft, file: `${stems[index]}.${format}${gzip ? '.gz' : ''}` }));
}

export function relationsToLock(catalog: Catalog, settings: Settings): Reads {
  const selected = selectTables(catalog, settings, new Warnings());
  const tables = selected.map(
    ({ relation: { schema, name, kind, only = false }, parents }): Draft => ({
      label: name,
      name,
      kind,
      table: { schema, only, parents, without: [], columns: [], omitted: [] },
    }),
  );
  const tasks = [...tables, ...queryDrafts(settings)].map((draft) => ({ ...draft, file: '' }));
  // A lock takes in a table's partitions, but those of a table that cannot be locked must be found.
  const hasLooseParts = (table?: Selected): boolean => Boolean(table?.partitions.length && !table.relation.lockable);
  return {
    relations: selected.map(({ relation }) => relation),
    statements: tasks
      .filter((task, index) => mayReadMore(task, settings) || hasLooseParts(selected[index]))
      .map((task) => statementFor(task, catalog.dialect, settings)),
  };
}

/** Decides which files a run has, and what goes in each. */
export async function planRun(snapshot: Snapshot, settings: Settings): Promise<Plan> {
  const { catalog, engine, session } = snapshot;
  const warnings = new Warnings();
  const selected = selectTables(catalog, settings, warnings);
  checkTableKeys(catalog, selected, settings);
  const relations = selected.map(({ relation }) => relation);
  const columns = await engine.columns(session, relations);
  await reportHidden(snapshot, relations, settings, warnings);
  const drafts: Draft[] = [];
  for (const [index, table] of selected.entries()) {
    const draft = tableDraft(table, labelOf(table.relation, catalog), columns[index], settings);
    if (draft.table?.columns.length) drafts.push(draft);
    else skip(draft.label, 'it has no columns to write', warnings);
  }
  reportOmittedInViews(drafts, settings, warnings);
  drafts.push(...queryDrafts(settings));
  if (drafts.length === 0) {
    // As a success, this would let retention replace real runs with empty ones.
    const message = `There is nothing to dump in ${catalog.database}. Check the connection, ${optionName('schemas')}, ${optionName('include')} and ${optionName('exclude')}.`;
    throw new RowcastError('UNKNOWN_TABLE', message);
  }
  return {
    tasks: withFiles(drafts, settings),
    notes: snapshotNotes(catalog, selected, drafts),
    warnings: warnings.list(),
  };
}
