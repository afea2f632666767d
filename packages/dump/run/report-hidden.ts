import type { Relation } from '../../../adapters/databases/shared/index.js';
import { optionName, type Warnings } from '../../core/index.js';
import type { Snapshot } from '../database/index.js';
import type { Settings } from '../options.js';
import { labelOf, spellingsOf } from './select-tables.js';

/** Warns of the tables and columns that the run would hold if its user could see them. */
export async function reportHidden(
  { engine, session, catalog }: Snapshot,
  relations: readonly Relation[],
  { schemas = catalog.usualSchemas, include }: Settings,
  warnings: Warnings,
): Promise<void> {
  const hidden = await engine.hidden?.(session, schemas, relations);
  if (!hidden) return;
  const names = new Set(catalog.relations.flatMap(spellingsOf));
  for (const schema of include?.every((pattern) => names.has(pattern)) ? [] : hidden.schemas) {
    const message = `The user has no SELECT right on the whole of ${schema}, so the dump lacks any table that is hidden from them. Grant that right, or name each table in ${optionName('include')}.`;
    warnings.add('TABLE_SKIPPED', message, { topic: `${schema}.*` });
  }
  for (const relation of hidden.relations) {
    const label = labelOf(relation, catalog);
    const message = `The user may read only some columns of ${label}, so its file lacks the others. Grant SELECT on the whole table, or dump those columns as a query.`;
    warnings.add('COLUMN_SKIPPED', message, { topic: label });
  }
}
