import { type ExportData, SOURCE_OPTION_CHECKS, type SourceOptions, toSource } from '../../adapters/index.js';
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
import { exportTables, type Report, SHEET_OPTION_CHECKS, type SheetOptions } from '../export/index.js';
import { type Destination, FILE_OPTION_CHECKS, type FileOptions, runJob } from '../output/index.js';

/** How one table is read and laid out. */
export interface TableExportOptions extends SheetOptions, SourceOptions, PlacementOptions {}

export interface ExportOptions extends TableExportOptions, FileOptions, EditOptions {}

/** One table of `exportSheets`. */
export interface SheetData extends TableExportOptions {
  data: ExportData;
}

const TABLE_CHECKS = { ...SHEET_OPTION_CHECKS, ...SOURCE_OPTION_CHECKS, ...PLACEMENT_CHECKS };
const checkOptions = shape({ ...TABLE_CHECKS, ...FILE_OPTION_CHECKS, ...EDIT_CHECKS });
const checkSheet = shape({ ...TABLE_CHECKS, data: anything });

async function run(
  inputs: readonly unknown[],
  destination: Destination,
  options: ExportOptions,
  requests: () => PlacedRequest[],
): Promise<Report> {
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

/** Exports any kind of data. */
export function exportData(data: ExportData, destination: Destination, options: ExportOptions = {}): Promise<Report> {
  return run([data], destination, options, () => [{ source: toSource(data, options), options }]);
}

/**
 * Exports several tables to one workbook. They are read one after another, so a pool of one connection is enough.
 * Tables that name the same `sheet` share it, each at its `startAt`. Table options given for the file are defaults.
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
      checkSheet(sheet, name);
      const given = Object.entries(sheet).filter(([, value]) => value !== undefined);
      const merged: ExportOptions = { ...options, ...Object.fromEntries(given) };
      return { source: toSource(sheet.data, merged), options: merged };
    });
  });
}
