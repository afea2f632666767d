export { BookBuilder, type PlannedData, type TableRequest } from './book-builder.js';
export { bySheet, exportTables, settingsOf } from './export-tables.js';
export { LOOK_CHECKS, SHEET_OPTION_CHECKS, TABLE_CHECKS } from './option-checks.js';
export { type ColumnOptions, type ComputedColumn, columnsIn, type SheetOptions, type TableOptions } from './options.js';
export { hasTotals } from './plan/index.js';
export type { ColumnReport, Report, SheetReport } from './report.js';
export type { LooseCells } from './write/index.js';
