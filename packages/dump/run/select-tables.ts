import picomatch from 'picomatch';
import type { Catalog, Relation, TableName } from '../../../adapters/databases/shared/index.js';
import { describeValue, optionName, RowcastError, suggest, type Warnings } from '../../core/index.js';
import type { Settings } from '../options.js';

export interface Selected {
  relation: Relation;
  /** The tables that it is a partition of. */
  parents: TableName[];
  /** The partitions below it, less the excluded ones. */
  partitions: Relation[];
  /** The ids of partitions whose rows are to be left out. */
  without: number[];
}

/** `orders` in the default schema, and `audit.orders` elsewhere. */
export function labelOf(table: TableName, catalog: Pick<Catalog, 'defaultSchema'>): string {
  return table.schema === catalog.defaultSchema ? table.name : `${table.schema}.${table.name}`;
}

export function spellingsOf({ schema, name }: TableName): string[] {
  return [name, `${schema}.${name}`];
}

function matcher(pattern: string): (table: TableName) => boolean {
  // A slash in a table's name is no folder, and must not stop a `*`.
  const hideSlashes = (text: string): string => text.replaceAll('/', '\u2215');
  const isMatch = picomatch(hideSlashes(pattern), { dot: true, nonegate: true, windows: false, flags: 's' });
  return (table) => spellingsOf(table).some((spelling) => spelling === pattern || isMatch(hideSlashes(spelling)));
}

export function unknownTable(what: string, name: string, known: readonly Relation[], catalog: Catalog): RowcastError {
  const labels = known.map((relation) => labelOf(relation, catalog));
  return new RowcastError('UNKNOWN_TABLE', `${what} ${describeValue(name)} matches no table.${suggest(name, labels)}`);
}

export function relationsInScope(catalog: Catalog, schemas: readonly string[] = catalog.usualSchemas): Relation[] {
  const unknown = schemas.find((schema) => !catalog.schemas.includes(schema));
  if (unknown !== undefined) {
    const message = `There is no schema ${describeValue(unknown)}.${suggest(unknown, catalog.schemas)}`;
    throw new RowcastError('INVALID_OPTION', message);
  }
  const order = (relation: Relation): string =>
    `${relation.schema === catalog.defaultSchema ? '' : relation.schema}\0${relation.name}`;
  const chosen = new Set(schemas);
  return catalog.relations.filter(({ schema }) => chosen.has(schema)).sort((a, b) => (order(a) < order(b) ? -1 : 1));
}

/** The tables and views that the options ask for. A partition comes on its own only where its table does not. */
export function selectTables(catalog: Catalog, settings: Settings, warnings: Warnings): Selected[] {
  const inScope = relationsInScope(catalog, settings.schemas);
  const includes = settings.include?.map((pattern) => {
    const matches = matcher(pattern);
    if (!inScope.some(matches)) throw unknownTable(`The ${optionName('include')} pattern`, pattern, inScope, catalog);
    return matches;
  });
  const excludes = settings.exclude.map((pattern) => {
    const matches = matcher(pattern);
    if (!catalog.relations.some(matches)) {
      const { message } = unknownTable(`The ${optionName('exclude')} pattern`, pattern, inScope, catalog);
      const hint =
        pattern.includes(',') && !pattern.includes('{') ? ' Give each pattern on its own, without commas.' : '';
      warnings.add('OPTION_IGNORED', message + hint, { topic: pattern });
    }
    return matches;
  });
  const byId = new Map(catalog.relations.map((relation) => [relation.id, relation]));

  function lineOf(relation: Relation): Relation[] {
    const parent = relation.parent === undefined ? undefined : byId.get(relation.parent);
    return parent ? [...lineOf(parent), relation] : [relation];
  }
  const isExcluded = (relation: Relation): boolean =>
    lineOf(relation).some((table) => excludes.some((matches) => matches(table)));

  function isWanted(relation: Relation): boolean {
    if (isExcluded(relation) || includes?.some((matches) => matches(relation)) === false) return false;
    const isNamed = spellingsOf(relation).some((spelling) => settings.include?.includes(spelling));
    if (relation.kind === 'view' && !settings.views && !isNamed) return false;
    const isRemote = relation.foreign && relation.parent === undefined && !isNamed;
    const fault = isRemote
      ? `it is a foreign table, which is dumped only if ${optionName('include')} gives its full name`
      : relation.unreadable;
    if (fault) skip(labelOf(relation, catalog), fault, warnings);
    return !fault;
  }

  const selected = new Map<Relation, Selected>();
  for (const relation of inScope.filter(isWanted)) {
    const parents = lineOf(relation)
      .slice(0, -1)
      .map(({ schema, name }) => ({ schema, name }));
    selected.set(relation, { relation, parents, partitions: [], without: [] });
  }
  for (const relation of catalog.relations) {
    const top = lineOf(relation).find((table) => selected.has(table));
    const owner = top && top !== relation && selected.get(top);
    if (!owner) continue;
    selected.delete(relation);
    if (isExcluded(relation)) owner.without.push(Number(relation.id));
    else owner.partitions.push(relation);
  }
  return [...selected.values()];
}

export function skip(label: string, why: string, warnings: Warnings): void {
  warnings.add('TABLE_SKIPPED', `${label} was skipped: ${why}.`, { topic: label });
}
