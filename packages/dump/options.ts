import { z } from 'zod';
import { isRecord, optionName } from '../core/index.js';
import { withTheme } from '../export/index.js';
import { type CsvOptions, checkCsvOptions } from '../formats/csv/index.js';
import { type Duration, duration } from './duration.js';
import { allOptions, type DumpExportOptions, exportOptionsSchema, FILE_KEYS } from './export-options.js';
import { pattern } from './placeholders.js';
import { type S3Options, s3Schema } from './store/index.js';
import { checked, strictObject, text, textList, wholeNumber } from './validation.js';

/** A CSV file for each table, a workbook for each table, or one workbook with a contents sheet. */
export type DumpFormat = 'csv' | 'xlsx' | 'workbook';

/** What a table and a query can both set. */
interface EntryOptions {
  /** Export options, which go over those of the dump. */
  options?: DumpExportOptions;
  /** With fewer rows than this, the run fails. */
  minRows?: number;
}

export interface TableOptions extends EntryOptions {
  /** An SQL condition that rows must meet. */
  where?: string;
  /** Columns to leave out. */
  omit?: string | readonly string[];
}

interface Statement extends EntryOptions {
  sql: string;
  params?: readonly unknown[];
}

/** SQL text, SQL with parameters in the driver's own notation, or a knex query. */
export type NamedQuery =
  string | Statement | { toSQL(): { toNative(): { sql: string; bindings: readonly unknown[] } } };

/** A run goes when it is past either limit. The run that was just made always stays. */
export interface Retention {
  runs?: number;
  days?: number;
}

export interface DumpOptions {
  /** Starts each run's name. Jobs that share a destination need different names. */
  name?: string;
  /** Glob patterns for `table` or `schema.table`. Default: all tables. An empty list leaves only `queries`. */
  include?: string | readonly string[];
  exclude?: string | readonly string[];
  /** Default: all of PostgreSQL's but the system's, MySQL's current database, SQLite's `main`. */
  schemas?: string | readonly string[];
  /** Also dump views and materialized views. One that `include` names in full is dumped anyway. */
  views?: boolean;
  /** By `table` or `schema.table`. */
  tables?: Readonly<Record<string, TableOptions>>;
  /** More files, by name, from the same snapshot. */
  queries?: Readonly<Record<string, NamedQuery>>;
  /** Default: in workbooks, but not in CSV files, since a database refuses to load values into them. */
  generatedColumns?: boolean;
  /** Accept only the rows that PostgreSQL's row-level security shows. By default such a table fails the dump. */
  rowSecurity?: boolean;
  /** Default: `csv`. */
  format?: DumpFormat;
  /** Compress CSV files. */
  gzip?: boolean;
  /** As for an export, but the dialect defaults to `plain`. */
  csv?: CsvOptions;
  /** The options of an export, such as `theme`, `columns` or `password`, for every file. */
  options?: DumpExportOptions;
  /** Names the files, without their extension. It may hold `{table}`, `{job}`, `{date}` and, in a job, `{period}`. */
  fileName?: string;
  /** Puts all of a run's files in one ZIP file. */
  archive?: 'zip';
  /** After a success, points `NAME-latest.json`, and in a folder the link `NAME-latest`, at the run. */
  latest?: boolean;
  /** Fail where a value would be rounded or cut. */
  strict?: boolean;
  /** How many tables are read at once, on PostgreSQL. Default: 1, and 16 on a queue. */
  concurrency?: number;
  /** Default: every run stays. */
  keep?: Retention;
  s3?: S3Options;
  timeout?: Duration;
  /** How long a dead process keeps the job's lock. Default: 15 seconds. */
  lockTimeout?: Duration;
  signal?: AbortSignal;
}

function toStatement(query: unknown): unknown {
  if (typeof query === 'string') return { sql: query };
  if (!isRecord(query) || typeof query.toSQL !== 'function') return query;
  const { sql, bindings } = query.toSQL().toNative();
  return { sql, params: bindings };
}

export const nameSchema = z
  .string()
  .regex(/^[a-z\d][\w-]{0,63}$/i, 'must be 1 to 64 letters, digits, _ or -, and start with a letter or digit');

const ENTRY_SHAPE = { options: exportOptionsSchema.optional(), minRows: wholeNumber(0).optional() };

/** What `dumpDatabase` and a job have in common. */
export const DUMP_SHAPE = {
  name: nameSchema.optional(),
  include: textList.optional(),
  exclude: textList.default([]),
  schemas: textList.refine((list) => list.length > 0, 'must not be empty').optional(),
  views: z.boolean().default(false),
  tables: z
    .record(z.string(), strictObject({ where: text.optional(), omit: textList.default([]), ...ENTRY_SHAPE }))
    .default({}),
  queries: z
    .record(
      text,
      z.preprocess(toStatement, strictObject({ sql: text, params: z.array(z.unknown()).optional(), ...ENTRY_SHAPE })),
    )
    .default({}),
  generatedColumns: z.boolean().optional(),
  rowSecurity: z.boolean().default(false),
  format: z.enum(['csv', 'xlsx', 'workbook']).default('csv'),
  gzip: z.boolean().default(false),
  csv: checked<CsvOptions>('csv', checkCsvOptions).optional(),
  options: exportOptionsSchema.optional(),
  fileName: pattern('table', 'job', 'date', 'period')
    .refine((name) => !/[/\\]/.test(name), 'must be a file name without a folder')
    .optional(),
  archive: z.enum(['zip']).optional(),
  latest: z.boolean().default(false),
  strict: z.boolean().default(false),
  concurrency: wholeNumber(1, 1000).optional(),
  keep: strictObject({ runs: wholeNumber(1).optional(), days: wholeNumber(1).optional() }).default({}),
  s3: s3Schema.optional(),
  timeout: duration('1ms').optional(),
  lockTimeout: duration('2s').prefault('15s'),
};

/** Checked options, with their defaults. */
export type Settings = z.output<z.ZodObject<typeof DUMP_SHAPE>>;

/** Refuses the settings that do not go together. */
export function checkFormat(settings: Settings & { period?: string }, context: z.RefinementCtx): void {
  const { format, fileName = '' } = settings;
  const refuse = (path: string[], message: string): void => context.addIssue({ code: 'custom', path, message });
  for (const key of ['gzip', 'csv'] as const) {
    if (settings[key] && format !== 'csv') refuse([key], `applies only to the format csv, not to ${format}`);
  }
  if (fileName.includes('{period}') && !settings.period)
    refuse(['fileName'], 'has {period}, which only a scheduled job with a period can fill in');
  if (fileName.includes('{table}') && format === 'workbook')
    refuse(['fileName'], 'has {table}, but one workbook holds all tables');
  const extension = /\.(csv|xlsx)(\.gz)?$/i.exec(fileName)?.[1].toLowerCase();
  if (extension && (extension === 'csv') !== (format === 'csv'))
    refuse(['fileName'], `ends in .${extension}, but the format is ${format}`);
  for (const [path, options] of allOptions(settings)) {
    for (const [key, value] of Object.entries(isRecord(options) ? withTheme(options) : {})) {
      if (value === undefined) continue;
      if (format === 'csv' && ['password', 'template', 'intoTable', 'splitBy'].includes(key))
        refuse([...path, key], `does not apply to CSV files. Set ${optionName('format')} to xlsx or workbook`);
      if (format === 'workbook' && path.length > 1 && FILE_KEYS.includes(key))
        refuse(
          [...path, key],
          'applies to the whole workbook, not to one table. Move it to the top-level options of the dump',
        );
      if ((key === 'title' || key === 'sheet') && String(value).includes('{period}') && !settings.period)
        refuse([...path, key], 'has {period}, which only a scheduled job with a period can fill in');
    }
  }
}
