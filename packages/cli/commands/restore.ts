import type { Command } from 'commander';
import { repeated } from '../flag-values.js';
import { addReportFlags, printWarnings, type ReportFlags } from '../print-report.js';
import { addS3Flags, type S3Flags, s3Options } from '../s3-flags.js';
import { stopSignal } from '../stop-signal.js';
import { counted, printable } from '../text.js';

interface RestoreFlags extends S3Flags, ReportFlags {
  replace?: boolean;
  include?: string[];
  exclude?: string[];
}

async function runRestore(run: string, url: string, flags: RestoreFlags): Promise<void> {
  const signal = stopSignal();
  const { restoreDump } = await import('../../dump/restore/index.js');
  const { replace, include, exclude } = flags;
  const options = { replace, include, exclude, s3: s3Options(flags, run), signal };
  const { manifest, tables, rows, warnings } = await restoreDump(run, url, options);
  if (flags.json) {
    console.log(JSON.stringify({ run: manifest.run, tables, rows, warnings }, undefined, 2));
    return;
  }
  const summary = `Loaded ${counted(rows, 'row')} into ${counted(tables.length, 'table')} from ${manifest.run}`;
  if (!flags.quiet) console.error(printable(`${summary} (${process.uptime().toFixed(1)} s).`));
  printWarnings(warnings);
}

export function addRestoreCommand(program: Command): void {
  // There is no default from DATABASE_URL, which is usually the database that was dumped.
  const command = program
    .command('restore')
    .description('load a dump of plain CSV into existing tables, in one transaction')
    .argument('<run>', 'the folder or s3:// address of one run')
    .argument('<url>', 'postgres://..., mysql://..., mariadb://... or the path of an SQLite file')
    .option('--replace', 'first delete the rows that the tables already have')
    .option(
      '--include <pattern>',
      'restore only the tables that match, such as order* or audit.*; repeatable',
      repeated,
    )
    .option('--exclude <pattern>', 'leave out the tables, views or queries that match; repeatable', repeated);
  addReportFlags(addS3Flags(command)).action(runRestore);
}
