import type { Command } from 'commander';
import type { Warning } from '../core/index.js';
import { clearProgress } from './progress-line.js';
import { counted, printable, sizeText } from './text.js';

export interface ReportFlags {
  json?: boolean;
  quiet?: boolean;
}

export function addReportFlags(command: Command): Command {
  return command
    .option('--json', 'print the report as JSON, in place of the summary')
    .option('-q, --quiet', 'print no progress and no summary, only warnings and errors');
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { code, sheet, column, count, firstRow, message } of warnings) {
    const place = [
      sheet !== undefined && `sheet ${sheet}`,
      column !== undefined && `column ${column}`,
      count > 1 && counted(count, 'time'),
      firstRow !== undefined && `${count > 1 ? 'first in ' : ''}row ${firstRow + 1}`,
    ].filter(Boolean);
    console.error(printable(`warning: ${message}${place.length > 0 ? ` (${place.join(', ')})` : ''} [${code}]`));
  }
}

export function printIgnored(flag: string, reason: string): void {
  printWarnings([{ code: 'OPTION_IGNORED', count: 1, message: `${flag} has no effect, as ${reason}. Leave it out.` }]);
}

/** The one-line summary and the warnings, or the JSON. `output` is the path, or `-` when stdout holds the file. */
export function printReport(
  report: { rows: number; bytes: number; sheets?: readonly unknown[]; warnings: readonly Warning[] },
  output: string,
  flags: ReportFlags,
): void {
  clearProgress();
  if (flags.json) {
    (output === '-' ? console.error : console.log)(JSON.stringify(report, undefined, 2));
    return;
  }
  const sheets = report.sheets && report.sheets.length > 1 ? ` in ${counted(report.sheets.length, 'sheet')}` : '';
  const cost = `${sizeText(report.bytes)}, ${process.uptime().toFixed(1)} s`;
  const name = output === '-' ? 'standard output' : printable(output);
  if (!flags.quiet) console.error(`Wrote ${counted(report.rows, 'row')}${sheets} to ${name} (${cost}).`);
  printWarnings(report.warnings);
}
