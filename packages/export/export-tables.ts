import { MAX_COLUMNS, RowcastError } from '../core/index.js';
import type { Job } from '../output/index.js';
import { checkSheetVisibility, emptySheet, SHEET_SETTING_CHECKS, type SheetSettings } from '../sheet/index.js';
import { BookBuilder } from './book-builder.js';
import { exportCsv } from './csv/index.js';
import { hasCellStyles } from './input/index.js';
import { hasTotals } from './plan/index.js';
import type { Report } from './report.js';
import type { TableRequest } from './request.js';
import { splitTables } from './split/index.js';
import { exportZip } from './zip/index.js';

/** Tables that name the same sheet share it, at the place of the first. */
export function bySheet<Request extends TableRequest>(requests: readonly Request[]): Request[][] {
  const groups = new Map<unknown, Request[]>();
  for (const request of requests) {
    const key = request.options.sheet?.toLowerCase() ?? request;
    groups.set(key, [...(groups.get(key) ?? []), request]);
  }
  return [...groups.values()];
}

export function settingsOf(requests: readonly TableRequest[]): SheetSettings {
  const given = requests.flatMap(({ options }) => Object.entries(options));
  const settings = Object.fromEntries(
    given.filter(([key, value]) => Object.hasOwn(SHEET_SETTING_CHECKS, key) && value !== undefined),
  );
  checkSheetVisibility(settings);
  return settings;
}

/** Writes tables to the job's file. */
export async function exportTables(job: Job, given: readonly TableRequest[]): Promise<Pick<Report, 'rows' | 'sheets'>> {
  if (job.zip) return exportZip(job, await splitTables(job, given, { columns: Infinity }));
  if (job.format === 'csv' || job.format === 'tsv') {
    if (given.length > 1) {
      const message = `${job.format.toUpperCase()} holds one table, and there are ${given.length}. Export each to a file of its own, or use .zip or .xlsx.`;
      throw new RowcastError('UNSUPPORTED', message);
    }
    const sheet = await exportCsv(job, given[0]);
    return { rows: sheet.rows, sheets: [sheet] };
  }

  const requests = await splitTables(job, given, { columns: MAX_COLUMNS });
  const sheets = bySheet(requests).map((tables) => ({ tables, settings: settingsOf(tables) }));
  if (sheets.every(({ settings }) => (settings.visibility ?? 'visible') !== 'visible')) {
    throw new RowcastError(
      'INVALID_OPTION',
      'A workbook needs one visible sheet. Leave visibility out for one of them.',
    );
  }
  const [{ source, options }] = requests;
  // With one table, no totals and no styles from its source, every style that can occur is known from the options.
  const oneLook = requests.length === 1 && !hasCellStyles(source, options) && !hasTotals(options);
  const tableNames = requests.flatMap(({ options }) => (typeof options.table === 'object' && options.table.name) || []);
  const writer = await job.openWriter({
    properties: job.options.properties ?? {},
    names: [],
    tableNames,
    lateStyles: !oneLook,
  });
  const builder = new BookBuilder(job, writer, {
    sheets: requests.flatMap(({ options }) => options.sheet ?? []),
    tables: tableNames,
  });
  builder.stylesFirst = oneLook && job.format === 'xml';
  for (const { tables, settings } of sheets) {
    const name = tables[0].options.sheet ?? builder.names.deriveSheet(tables[0].source.name);
    await builder.writeSheet(emptySheet(name, settings), tables);
  }
  const reports = await builder.finish();
  return { rows: builder.rows, sheets: reports };
}
