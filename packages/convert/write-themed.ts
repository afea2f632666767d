import { type Checks, describeValue, inCode, optionName, RowcastError } from '../core/index.js';
import { exportTables, type Report, SHEET_OPTION_CHECKS, type SheetOptions } from '../export/index.js';
import { FILE_OPTION_CHECKS, type FileOptions, type Job } from '../output/index.js';
import { columnBatches, hasValues, tableRuns } from '../read/index.js';
import type { TableSource } from '../table/index.js';
import type { Flow, FlowSheet } from './flow.js';
import { checkHasSheets } from './write-flow.js';

export interface ConvertOptions extends FileOptions {
  /** Makes each CSV file a finished table, as an export with this theme would be. */
  theme?: 'report';
}

export const CONVERT_CHECKS: Checks<ConvertOptions> = { ...FILE_OPTION_CHECKS, theme: SHEET_OPTION_CHECKS.theme };

function sourceOf(sheet: FlowSheet, { warnings }: Job): TableSource {
  const { name, headerRow } = sheet;
  async function* rows(): ReturnType<FlowSheet['rows']> {
    for await (const run of sheet.rows()) {
      const count = run.filter((row) => row.row < headerRow && hasValues(row)).length;
      const message = `The rows above the header of ${describeValue(name)} are not part of its table, and are left out. Convert without ${optionName('a theme')} to keep them.`;
      if (count > 0) warnings.add('FEATURE_DROPPED', message, { sheet: name, count, topic: 'above the header' });
      yield run;
    }
  }
  const header = headerRow >= 0 && headerRow;
  return {
    name,
    styled: true,
    discovers: true,
    batches: (context) => columnBatches(tableRuns(rows(), { sheet: name, header, warnings }), context, true),
  };
}

/** Writes each sheet as the export of its table. */
export function writeThemed(
  flow: Flow,
  job: Job,
  theme: SheetOptions['theme'],
): Promise<Pick<Report, 'rows' | 'sheets'>> {
  checkHasSheets(flow);
  const styled = flow.sheets.find(({ fit }) => !fit);
  if (styled) {
    const message = `A theme is for CSV files, and ${styled.file ?? describeValue(styled.name)} has formulas and a look of its own to keep. Leave ${optionName('the theme')} out${inCode(', or pass a sheet of openWorkbook to toExcel')}.`;
    throw new RowcastError('UNSUPPORTED', message);
  }
  const tables = flow.sheets.map((sheet) => ({
    source: sourceOf(sheet, job),
    options: { theme, ...(sheet.headerRow < 0 && { header: false }) },
  }));
  return exportTables(job, tables);
}
