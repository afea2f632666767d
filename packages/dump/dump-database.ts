import { RowcastError } from '../core/index.js';
import { type Database, isDatabase } from './database/index.js';
import { checkFormat, DUMP_SHAPE, type DumpOptions } from './options.js';
import { type DumpResult, runDump, withClaim } from './run/index.js';
import { parseOptions, signalSchema, strictObject } from './validation.js';

const optionsSchema = strictObject({ ...DUMP_SHAPE, signal: signalSchema }).superRefine(checkFormat);

/**
 * Writes a database's tables, from one read-only snapshot, as a new time-stamped run in `destination`: a folder or
 * `s3://bucket/prefix`. The run appears whole, with its `manifest.json`, or not at all.
 *
 * @example
 * const { location } = await dumpDatabase(db, 'dumps', { exclude: ['sessions'], keep: { runs: 7 } });
 */
export async function dumpDatabase(
  database: Database,
  destination: string | URL,
  options: DumpOptions = {},
): Promise<DumpResult> {
  if (!isDatabase(database)) {
    throw new RowcastError(
      'INVALID_SOURCE',
      'The database must be a knex instance, a URL or the path of an SQLite file.',
    );
  }
  const { signal, ...settings } = parseOptions(optionsSchema, options);
  return withClaim(destination, settings, signal, (claim) => runDump(claim, { database, settings }));
}
