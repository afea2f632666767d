import { text as readText } from 'node:stream/consumers';
import { z } from 'zod';
import { isRecord, messageOf, RowcastError, type Warning } from '../core/index.js';
import type { CsvOptions } from '../formats/csv/index.js';
import type { DumpFormat } from './options.js';
import { type Period, periodSchema } from './period/index.js';
import { MANIFEST_FILE, type Store } from './store/index.js';
import { faultText, inspect } from './validation.js';

/** Goes up only for a change that an older reader would misread. New fields need no new version. */
export const MANIFEST_VERSION = 1;

/** One table or query of a run. In a single workbook or an archive, all of them name the same file. */
export interface ManifestFile {
  file: string;
  kind: 'table' | 'view' | 'query';
  /** Absent for a query. */
  schema?: string;
  /** The name of the table, view or query. */
  table: string;
  /** In the file's order. `type` is the SQL type, where the database states one. */
  columns: { name: string; type?: string }[];
  /** The columns that the table has and the file lacks. */
  omitted?: string[];
  /** Set where a `where` or an excluded partition may have left rows out. */
  filtered?: true;
  /** The names of the export options that shaped the file. Their values are left out, since one may be a password. */
  options?: string[];
  /** Where `file` is an archive, the file within it that holds the rows. */
  entry?: { file: string; bytes: number; sha256: string };
  /** The sheets that hold the rows, in a workbook. */
  sheets?: string[];
  rows: number;
  bytes: number;
  /** Of the file as stored, in hexadecimal. */
  sha256: string;
  warnings: Warning[];
}

/** The content of a run's `manifest.json`. Times are ISO 8601, in UTC. */
export interface Manifest {
  version: number;
  /** The job's name, if it has one. */
  job?: string;
  run: string;
  scheduledFor?: string;
  period?: Period;
  /** Set where the period was asked for by name, and is not the last whole one. Such a run stands for no scheduled time. */
  backfill?: true;
  startedAt: string;
  finishedAt: string;
  /**
   * `timeZone` is the session's, in which MySQL shows `TIMESTAMP` values. `mark` is a hash of where the database is,
   * which tells it from others of its name. Older runs lack it.
   */
  database: { dialect: 'postgres' | 'mysql' | 'sqlite' | 'duckdb'; name: string; timeZone?: string; mark?: string };
  /** Whether all files show one moment. If not, `notes` says why. */
  snapshot: { consistent: boolean; takenAt: string; notes: string[] };
  format: DumpFormat;
  gzip: boolean;
  archive?: 'zip';
  csv?: CsvOptions;
  files: ManifestFile[];
  /** About the run as a whole, such as a table that was skipped. */
  warnings: Warning[];
}

export const plainFileName = z.string().regex(/^[^./\\\0][^/\\\0]*$/, 'must be a file name without a folder');
const time = z.iso.datetime('must be a time such as 2024-03-10T02:30:00.000Z');

/** Only what rowcast acts on is checked, so that fields of later releases pass. */
const manifestSchema = z.looseObject({
  version: z.literal(MANIFEST_VERSION),
  job: z.string().optional(),
  run: z.string(),
  scheduledFor: time.optional(),
  period: periodSchema.optional(),
  startedAt: time,
  finishedAt: time,
  database: z.looseObject({ dialect: z.string(), name: z.string() }),
  snapshot: z.looseObject({ consistent: z.boolean(), notes: z.array(z.string()) }),
  files: z.array(z.looseObject({ file: plainFileName, rows: z.number(), bytes: z.number(), sha256: z.string() })),
});

function parseManifest(json: string, location: string): Manifest {
  const damaged = (why: string): RowcastError => new RowcastError('DAMAGED_FILE', `${location} is damaged: ${why}`);
  let content: unknown;
  try {
    content = JSON.parse(json);
  } catch (error) {
    throw damaged(messageOf(error));
  }
  if (isRecord(content) && typeof content.version === 'number' && content.version > MANIFEST_VERSION) {
    throw new RowcastError(
      'UNSUPPORTED',
      `${location} has version ${content.version}, and this release reads up to version ${MANIFEST_VERSION}. Upgrade rowcast.`,
    );
  }
  const result = inspect(manifestSchema, content);
  if ('faults' in result) throw damaged(faultText(result.faults[0], 'the manifest'));
  return content as Manifest;
}

/** `folder` is a run's name, or empty where the store is the run itself. */
export async function readManifest(store: Store, folder: string): Promise<Manifest | undefined> {
  const path = folder ? `${folder}/${MANIFEST_FILE}` : MANIFEST_FILE;
  const json = await store.read(path, readText);
  return json === undefined ? undefined : parseManifest(json, store.locate(path));
}

export function totalsOf({ files }: Manifest): { files: number; rows: number; bytes: number } {
  const sizes = new Map(files.map(({ file, bytes }) => [file, bytes]));
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  return { files: sizes.size, rows: sum(files.map(({ rows }) => rows)), bytes: sum([...sizes.values()]) };
}
