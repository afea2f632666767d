import {
  type Catalog,
  keyOf,
  type Loader,
  type Relation,
  type TableColumn,
} from '../../../adapters/databases/shared/index.js';
import { optionName, RowcastError, suggest, type Warnings } from '../../core/index.js';
import type { OpenSession } from '../database/index.js';
import type { Manifest, ManifestFile } from '../manifest.js';

/** A file, and the table that it goes into. */
export interface Match {
  entry: ManifestFile;
  relation: Relation;
  label: string;
  columns: TableColumn[];
  /** The place of each column's field in the file. Generated columns have none. */
  places: number[];
  /** Set where emptying the table could reach a partition that the run left out. */
  mayLackPartition: boolean;
}

/** In MySQL a schema is a database, and the rows must go to the one that the connection names, not where they came from. */
function schemaMapping(
  { database }: Manifest,
  files: readonly ManifestFile[],
  catalog: Catalog,
): (schema: string) => string {
  if (database.dialect !== 'mysql' || [database.name, ''].includes(catalog.database)) return (schema) => schema;
  const schemas = [...new Set(files.map(({ schema }) => schema))];
  if (schemas.length === 1) return () => catalog.database;
  const message = `The run holds the databases ${schemas.join(', ')}, and the connection names ${catalog.database}. Restore one at a time, with ${optionName('an include')} such as "${schemas[0]}.*".`;
  throw new RowcastError('INVALID_OPTION', message);
}

function matchColumns(
  entry: ManifestFile,
  label: string,
  all: readonly TableColumn[],
): Pick<Match, 'columns' | 'places'> {
  const found = entry.columns.map(({ name }, place) => {
    const column = all.find((column) => column.name === name);
    if (column) return { column, place };
    const message = `${label} has no column ${name}, which the run holds.${suggest(
      name,
      all.map((column) => column.name),
    )}`;
    throw new RowcastError('UNKNOWN_COLUMN', message, { column: name });
  });
  const stored = found.filter(({ column }) => !column.generated);
  return { columns: stored.map(({ column }) => column), places: stored.map(({ place }) => place) };
}

export async function matchTables(
  { session, engine }: OpenSession,
  loader: Loader,
  manifest: Manifest,
  files: readonly ManifestFile[],
  warnings: Warnings,
): Promise<Match[]> {
  const schemas = [...new Set(files.map(({ schema = '' }) => schema))];
  let catalog = await engine.catalog(session, schemas);
  const schemaOf = schemaMapping(manifest, files, catalog);
  if (schemaOf(schemas[0]) !== schemas[0]) catalog = await engine.catalog(session, schemas.map(schemaOf));
  const tables = new Map(
    catalog.relations.filter(({ kind }) => kind === 'table').map((table) => [keyOf(table), table]),
  );
  const wanted = files.map(({ schema = '', table }) => ({ schema: schemaOf(schema), name: table }));
  const labels = wanted.map(({ schema, name }) => (schema === catalog.defaultSchema ? name : `${schema}.${name}`));
  const relations = wanted.flatMap((table) => tables.get(keyOf(table)) ?? []);
  if (relations.length < wanted.length) {
    const missing = labels.filter((_, index) => !tables.has(keyOf(wanted[index])));
    const message = `${catalog.database} has no table ${missing.join(', ')}. A dump has no table definitions, so create the tables first, or leave them out with ${optionName('exclude')}.`;
    throw new RowcastError('UNKNOWN_TABLE', message);
  }
  const columns = await engine.columns(session, relations);
  const parents = new Set(catalog.relations.flatMap(({ parent }) => parent ?? []));
  const matches: Match[] = [];
  for (const [index, entry] of files.entries()) {
    const [relation, label] = [relations[index], labels[index]];
    const match = matchColumns(entry, label, columns[index]);
    const lacking = columns[index]
      .filter((column) => !column.generated && !match.columns.includes(column))
      .map(({ name }) => name);
    if (lacking.length > 0 && entry.rows > 0) {
      const required = (await loader.requiredColumns(session, relation)).filter((name) => lacking.includes(name));
      if (required.length > 0) {
        const message = `The run has no values for ${required.join(', ')} of ${label}, which is NOT NULL and has no default. Give the column a default, or leave the table out with ${optionName('exclude')}.`;
        throw new RowcastError('UNSUPPORTED', message, { column: required[0] });
      }
      const message = `The run has no values for ${lacking.join(', ')} of ${label}, so the rows got the default or NULL there.`;
      warnings.add('PARTIAL_RUN', message, { topic: `${label} columns` });
    }
    if (entry.filtered) {
      const message = `The run may hold only some rows of ${label}, since it was dumped with a condition on its rows, or with a partition left out.`;
      warnings.add('PARTIAL_RUN', message, { topic: `${label} rows` });
    }
    for (const { message } of entry.warnings ?? [])
      warnings.add('PARTIAL_RUN', `The dump of ${label} warned: ${message}`, { topic: label + message });
    const mayLackPartition = entry.filtered === true && relation.id !== undefined && parents.has(relation.id);
    matches.push({ entry, relation, label, ...match, mayLackPartition });
  }
  return matches;
}
