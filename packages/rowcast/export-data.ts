import { type ExportData, SOURCE_OPTION_CHECKS, type SourceOptions, toSource } from '../../adapters/index.js';
import { watchKnexStream } from '../../adapters/orms/knex-stream/index.js';
import { adoptStream } from '../../adapters/rows/index.js';
import { anything, invalidOption, isRecord, shape } from '../core/index.js';
import {
  EDIT_CHECKS,
  type EditOptions,
  PLACEMENT_CHECKS,
  type PlacedRequest,
  type PlacementOptions,
  refusePlacement,
  runEdit,
  wantsEdit,
} from '../edit/index.js';
import {
  type CallbackValue,
  exportTables,
  overFileOptions,
  type Report,
  SHEET_OPTION_CHECKS,
  type SheetOptions,
  withTheme,
} from '../export/index.js';
import { type Destination, FILE_OPTION_CHECKS, type FileOptions, runJob } from '../output/index.js';
import { isSheetList } from './sheet-list.js';

/** How one table is read and laid out. */
export interface TableExportOptions<Row = CallbackValue>
  extends SheetOptions<Row>,
    Omit<SourceOptions, 'select'>,
    PlacementOptions {
  /** `'report'`, or an object of default options, which may name a theme in turn. */
  theme?: 'report' | ExportOptions;
}

/** With `Row`, the columns' names are checked and callbacks get its values. For a query, that is `QueryRow<Row>`. */
export interface ExportOptions<Row = CallbackValue> extends TableExportOptions<Row>, FileOptions, EditOptions {}

/** One table of `exportSheets`. */
export interface SheetData<Row = CallbackValue> extends TableExportOptions<Row> {
  data: ExportData;
}

const TABLE_CHECKS = { ...SHEET_OPTION_CHECKS, ...SOURCE_OPTION_CHECKS, ...PLACEMENT_CHECKS };
const checkOptions = shape({ ...TABLE_CHECKS, ...FILE_OPTION_CHECKS, ...EDIT_CHECKS });
const checkSheet = shape({ ...TABLE_CHECKS, data: anything });

async function run(
  inputs: readonly unknown[],
  destination: Destination,
  given: ExportOptions,
  requests: () => PlacedRequest[],
): Promise<Report> {
  const options = withTheme(given);
  for (const input of inputs) watchKnexStream(input);
  const closers = inputs.map(adoptStream);
  // This runs within the job, so that a bad option ends the destination as any other failure does.
  const prepare = (): PlacedRequest[] => {
    checkOptions(options, '');
    return requests();
  };
  try {
    if (wantsEdit(options)) return await runEdit(destination, options, prepare);
    return await runJob(destination, options, async (job) => {
      const tables = prepare();
      for (const table of tables) refusePlacement(table.options);
      return exportTables(job, tables);
    });
  } catch (error) {
    for (const close of closers) close();
    throw error;
  }
}

function tableOf(data: ExportData, options: ExportOptions): PlacedRequest {
  return { source: toSource(data, options), options };
}

/** Exports one table of any kind of data. */
export function exportTable(data: ExportData, destination: Destination, options: ExportOptions = {}): Promise<Report> {
  return run([data], destination, options, () => [tableOf(data, withTheme(options))]);
}

/** Exports one table, or a list of `{ data, sheet }` as sheets. */
export async function exportData(
  data: ExportData | readonly SheetData[],
  destination: Destination,
  options: ExportOptions = {},
): Promise<Report> {
  const isList = isSheetList(data, ['data', ...Object.keys(TABLE_CHECKS)]);
  if (!isList) return exportTable(data, destination, options);
  const report = await exportSheets(data as readonly SheetData[], destination, options);
  if (isList === 'likely') {
    const message =
      'Each item of the list has a table as its data, so each became a sheet. Give each a sheet name to confirm that, or pass list.values() to export the items as rows.';
    report.warnings.unshift({ code: 'VALUE_GUESSED', count: 1, message });
  }
  return report;
}

/**
 * Exports several tables to one workbook. They are read one after another, so a pool of one connection is enough.
 * Tables that name the same `sheet` share it, each at its `startAt`. Table options given for the file are defaults.
 *
 * @example
 * await exportSheets(
 *   [
 *     { sheet: 'Orders', data: db('orders') },
 *     { sheet: 'Customers', data: db('customers'), omit: ['password'] },
 *   ],
 *   'shop.xlsx',
 * );
 */
export function exportSheets(
  sheets: readonly SheetData[],
  destination: Destination,
  options: ExportOptions = {},
): Promise<Report> {
  const inputs = Array.isArray(sheets) ? sheets.map((sheet) => sheet?.data) : [];
  return run(inputs, destination, options, () => {
    if (!Array.isArray(sheets) || sheets.length === 0)
      invalidOption('The sheets', 'an array with at least one { data }', sheets);
    return sheets.map((sheet: SheetData, index) => {
      const name = `sheets[${index}]`;
      if (!isRecord(sheet) || !('data' in sheet)) invalidOption(name, 'an object such as { data, sheet }', sheet);
      checkSheet(withTheme(sheet), name);
      return tableOf(sheet.data, overFileOptions<ExportOptions>(options, sheet));
    });
  });
}
