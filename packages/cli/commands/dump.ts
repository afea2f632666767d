import { type Command, Option } from 'commander';
import { RowcastError } from '../../core/index.js';
import type { DumpOptions, TableOptions } from '../../dump/index.js';
import type { DumpResult } from '../../dump/run/index.js';
import type { ExportOptions } from '../../rowcast/index.js';
import { databaseUrl, URL_HELP } from '../database-url.js';
import { commaList, duration, given, pairs, repeated, wholeNumber } from '../flag-values.js';
import { addOptionsFlag, optionsFromFile } from '../options-flag.js';
import { addOutputFlag } from '../output-flag.js';
import { addReportFlags, printIgnored, printReport, printWarnings, type ReportFlags } from '../print-report.js';
import { addS3Flags, type S3Flags, s3Options } from '../s3-flags.js';
import { stopSignal } from '../stop-signal.js';
import { printable } from '../text.js';

type PlainFlags = 'name' | 'include' | 'exclude' | 'views' | 'generatedColumns' | 'rowSecurity' | 'format' | 'gzip';

interface DumpFlags
  extends ReportFlags,
    S3Flags,
    Pick<
      DumpOptions,
      PlainFlags | 'fileName' | 'archive' | 'latest' | 'strict' | 'concurrency' | 'timeout' | 'lockTimeout'
    > {
  output: string;
  options?: string;
  schema?: string[];
  where?: [string, string][];
  omit?: [string, string][];
  query?: [string, string][];
  dialect?: 'plain' | 'excel';
  keepRuns?: number;
  keepDays?: number;
}

const EXAMPLES = `
Examples:
  rowcast dump postgres://localhost/shop --out dumps --gzip --keep-runs 7
  rowcast dump shop.db --out dumps --format workbook --omit users=password_hash
  rowcast dump --out s3://exports/shop --include 'order*' --where "orders=status <> 'draft'"`;

function tableOptions({ where = [], omit = [] }: DumpFlags): Record<string, TableOptions> {
  const valuesFor = (table: string, list: [string, string][]): string[] =>
    list.flatMap(([key, value]) => (key === table ? [value] : []));
  return Object.fromEntries(
    [...where, ...omit].map(([table]) => {
      const conditions = valuesFor(table, where).map((condition) => `(${condition}\n)`);
      const columns = valuesFor(table, omit).flatMap((list) => commaList(list));
      return [table, { where: conditions.join(' and ') || undefined, omit: columns }];
    }),
  );
}

function dumpOptions(flags: DumpFlags, file: ExportOptions = {}): DumpOptions {
  // A dump has options of its own for these, and so the flags can go over them.
  const { format, gzip, csv, strict, timeout, ...forEachFile } = file;
  const {
    output,
    options,
    schema,
    where,
    omit,
    query = [],
    dialect,
    keepRuns,
    keepDays,
    json,
    quiet,
    s3Endpoint,
    s3Region,
    ...plain
  } = flags;
  const queries = Object.fromEntries(query);
  if (Object.keys(queries).length < query.length) {
    throw new RowcastError('INVALID_OPTION', 'Each --query needs a name of its own.');
  }
  return {
    ...given({ format: format as DumpOptions['format'], gzip, strict, timeout }),
    ...plain,
    options: given(forEachFile),
    schemas: schema,
    tables: tableOptions(flags),
    queries,
    csv: given({ ...csv, ...given({ dialect }) }),
    keep: { runs: keepRuns, days: keepDays },
    s3: s3Options(flags, output),
  };
}

async function printResult(result: DumpResult, flags: DumpFlags): Promise<void> {
  const { totalsOf } = await import('../../dump/run/index.js');
  const { location, manifest, cleanUpError } = result;
  if (manifest.database.dialect !== 'postgres') {
    if ((flags.concurrency ?? 1) > 1)
      printIgnored('--concurrency', 'only PostgreSQL lets several connections read one snapshot');
    if (flags.rowSecurity) printIgnored('--row-security', 'only PostgreSQL has row-level security');
  } else if ((flags.concurrency ?? 1) > 1 && flags.format === 'workbook') {
    printIgnored('--concurrency', "a workbook's tables are written one after another");
  }
  if (flags.json) {
    console.log(JSON.stringify({ ...result, cleanUpError: cleanUpError?.message }, undefined, 2));
    return;
  }
  printReport({ ...totalsOf(manifest), warnings: manifest.warnings }, location, flags);
  for (const { table, warnings } of manifest.files)
    printWarnings(warnings.map((warning) => ({ ...warning, sheet: table })));
  for (const note of manifest.snapshot.notes)
    console.error(printable(`warning: The files may not all be from the same moment: ${note}`));
  if (cleanUpError) console.error(printable(`warning: ${cleanUpError.message}`));
  console.log(location);
}

async function runDump(url: string | undefined, flags: DumpFlags, command: Command): Promise<void> {
  const signal = stopSignal();
  const { dumpDatabase } = await import('../../dump/index.js');
  const options = dumpOptions(flags, await optionsFromFile(command));
  await printResult(await dumpDatabase(databaseUrl(url), flags.output, { ...options, signal }), flags);
}

export function addDumpCommand(program: Command): void {
  const command = program
    .command('dump')
    .description("write a database's tables, from one snapshot, to a time-stamped folder")
    .argument('[url]', URL_HELP);
  addOutputFlag(
    command,
    '<folder>',
    'a folder or s3://bucket/prefix, in which each run gets a folder of its own',
    true,
  );
  addOptionsFlag(command)
    .option('--name <name>', "the start of each run's folder name; dumps that share a folder need different names")
    .helpOption('-h, --help', 'show this help')
    .optionsGroup('Tables:')
    .option('--include <pattern>', 'dump only the tables that match, such as order* or audit.*; repeatable', repeated)
    .option('--exclude <pattern>', 'leave out the tables that match; repeatable', repeated)
    .option('--schema <name>', 'dump only this schema; repeatable', repeated)
    .option('--views', 'also dump views and materialized views')
    .option('--where <table=condition>', 'dump only the rows of a table that meet an SQL condition; repeatable', pairs)
    .option('--omit <table=columns>', 'leave out columns of a table, such as users=password,token; repeatable', pairs)
    .option('--query <name=sql>', 'also dump the result of a query, from the same snapshot; repeatable', pairs)
    .option('--generated-columns', 'keep generated columns in CSV files')
    .option('--row-security', 'dump the rows that PostgreSQL row-level security shows, instead of failing')
    .optionsGroup('Files:')
    .addOption(
      new Option(
        '--format <format>',
        'a CSV or XLSX file for each table, or one workbook for all (default: csv)',
      ).choices(['csv', 'xlsx', 'workbook']),
    )
    .option('--gzip', 'compress CSV files')
    .addOption(
      new Option('--dialect <name>', 'write CSV for databases and programs, or for Excel (default: plain)').choices([
        'plain',
        'excel',
      ]),
    )
    .option('--file-name <pattern>', 'a pattern for the file names, which may use {table}, {job} and {date}')
    .addOption(new Option('--archive <kind>', 'put all files in one ZIP archive').choices(['zip']))
    .option('--latest', 'after a success, point NAME-latest.json and the link NAME-latest at the run')
    .option('--strict', 'fail instead of warning when data would be lost, such as a rounded number')
    .option('--keep-runs <count>', 'after a success, delete all but this many of the newest runs', wholeNumber)
    .option('--keep-days <days>', 'after a success, delete the runs that are older than this many days', wholeNumber);
  addS3Flags(command)
    .optionsGroup('Run:')
    .option('--concurrency <count>', 'how many tables to read at once, on PostgreSQL (default: 1)', wholeNumber)
    .option('--timeout <time>', 'give up after this long, such as 30m', duration)
    .option('--lock-timeout <time>', 'how long the lock of a crashed run blocks the next one (default: 15s)', duration);
  addReportFlags(command).addHelpText('after', EXAMPLES).action(runDump);
}
