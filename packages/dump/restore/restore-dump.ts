import { z } from 'zod';
import { LOADERS } from '../../../adapters/databases/index.js';
import type { Load, LoadTable } from '../../../adapters/databases/shared/index.js';
import { optionName, RowcastError, toRowcastError, type Warning, Warnings } from '../../core/index.js';
import { cancellable, unlessCancelled } from '../cancellation.js';
import { type Database, isDatabase, openSession } from '../database/index.js';
import type { Manifest } from '../manifest.js';
import { type S3Options, type Store, s3Schema, withStore } from '../store/index.js';
import { parseOptions, signalSchema, strictObject, textList } from '../validation.js';
import { verifyDump } from '../verify-dump.js';
import { checkLoadable, chooseFiles } from './choose-files.js';
import { loadTable } from './load-table.js';
import { type Match, matchTables } from './match-tables.js';

export interface RestoreOptions {
  /** Delete the rows that the restored tables have. By default a table with rows is an error. */
  replace?: boolean;
  /** Glob patterns for `table` or `schema.table`, as the run names them. Default: the whole run. */
  include?: string | readonly string[];
  exclude?: string | readonly string[];
  s3?: S3Options;
  signal?: AbortSignal;
}

export interface RestoredTable {
  schema: string;
  table: string;
  rows: number;
}

export interface RestoreResult {
  manifest: Manifest;
  tables: RestoredTable[];
  /** In all tables. */
  rows: number;
  warnings: Warning[];
}

const optionsSchema = strictObject({
  replace: z.boolean().default(false),
  include: textList.optional(),
  exclude: textList.default([]),
  s3: s3Schema.optional(),
  signal: signalSchema,
});

type Settings = z.output<typeof optionsSchema>;

function checkEmptying(filled: readonly LoadTable[], matches: readonly Match[], replace: boolean): void {
  const labels = filled.map(({ label }) => label);
  if (labels.length > 0 && !replace) {
    const message = `There are rows in ${labels.join(', ')} already. Set ${optionName('replace')} to delete them, or leave such a table out with ${optionName('exclude')}.`;
    throw new RowcastError('TABLE_NOT_EMPTY', message);
  }
  const partial = matches.find(({ label, mayLackPartition }) => mayLackPartition && labels.includes(label));
  if (!partial) return;
  const message = `The run may lack a partition of ${partial.label}, and ${optionName('replace')} would delete that partition's rows too. Empty the table yourself.`;
  throw new RowcastError('TABLE_NOT_EMPTY', message);
}

async function restore(
  run: string | URL,
  store: Store,
  database: Database,
  settings: Settings,
  { signal, leftovers }: { signal: AbortSignal; leftovers: Set<string> },
): Promise<RestoreResult> {
  const warnings = new Warnings();
  const { manifest, problems } = await unlessCancelled(verifyDump(run, { s3: settings.s3 }), signal);
  checkLoadable(manifest);
  const files = chooseFiles(manifest, settings, warnings);
  const damage = problems.filter((problem) => files.some(({ file }) => file === problem.file));
  if (damage.length > 0) throw new RowcastError('DAMAGED_FILE', damage.map(({ message }) => message).join(' '));

  const { session, engine, close } = await openSession(database, signal, signal, true);
  try {
    const loader = LOADERS[session.dialect];
    if (!loader || session.dialect !== manifest.database.dialect) {
      const message = `${manifest.run} is a dump of a ${manifest.database.dialect} database, and cannot be restored into ${session.dialect}.`;
      throw new RowcastError('UNSUPPORTED', message);
    }
    // SQLite's would make the connection read-only.
    if (session.dialect === 'mysql') await engine.prepare?.(session);
    const matches = await matchTables({ session, engine }, loader, manifest, files, warnings);
    const load: Load = {
      session,
      tables: matches.map((match) => loadTable(store, manifest.gzip, match, signal)),
      timeZone: manifest.database.timeZone,
      allowEmptying: (filled) => checkEmptying(filled, matches, settings.replace),
      warn: (code, message) => void warnings.add(code, message, { topic: message }),
      leftovers,
    };
    await loader.load(load);
    const tables = matches.map(({ relation, entry }) => ({
      schema: relation.schema,
      table: relation.name,
      rows: entry.rows,
    }));
    return { manifest, tables, rows: tables.reduce((sum, { rows }) => sum + rows, 0), warnings: warnings.list() };
  } finally {
    await close();
  }
}

/**
 * Loads a run of plain CSV into existing tables, in one transaction, after checking its files against the manifest.
 * `run` is the run's folder or `s3://` address.
 *
 * @example
 * const { rows, warnings } = await restoreDump('dumps/2024-03-10T02-30-00.012Z', db, { replace: true });
 */
export async function restoreDump(
  run: string | URL,
  database: Database,
  options: RestoreOptions = {},
): Promise<RestoreResult> {
  if (!isDatabase(database)) {
    throw new RowcastError(
      'INVALID_SOURCE',
      'The database must be a knex instance, a URL or the path of an SQLite file.',
    );
  }
  if (typeof database !== 'string' && 'isTransaction' in database) {
    throw new RowcastError(
      'INVALID_SOURCE',
      'A restore opens its own transaction. Pass the knex instance, not a transaction.',
    );
  }
  const settings = parseOptions(optionsSchema, options);
  const leftovers = new Set<string>();
  try {
    return await cancellable(settings.signal, (signal) =>
      withStore(run, settings.s3, (store) => restore(run, store, database, settings, { signal, leftovers })),
    );
  } catch (error) {
    const { code, message, cause, column } = toRowcastError(error, 'INTERNAL', 'The restore failed');
    const reason = code === 'ABORTED' ? 'The restore was cancelled.' : message.replace(/(?<![.?])$/, '.');
    throw new RowcastError(code, `${reason} ${[...leftovers].join(' ') || 'Nothing was changed.'}`, { cause, column });
  }
}
