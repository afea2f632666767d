export { BookBuilder, type PlannedData } from './book-builder.js';
export type {
  CallbackValue,
  ColumnName,
  Entry,
  FromEntries,
  IsMethod,
  NullOf,
  Scalar,
  SuggestedName,
  Under,
} from './column-names.js';
export { bySheet, exportTables, settingsOf } from './export-tables.js';
export { LONG_TEXT_HEADERS, LONG_TEXT_SHEET } from './long-text.js';
export { LOOK_CHECKS, SHEET_OPTION_CHECKS, TABLE_CHECKS } from './option-checks.js';
export {
  type ColumnOptions,
  type ComputedColumn,
  columnsIn,
  type SheetOptions,
  type TableChart,
  type TableOptions,
  tableNameOf,
} from './options.js';
export { hasTotals, headingRows } from './plan/index.js';
export type { ColumnReport, Report, SheetReport } from './report.js';
export type { TableRequest } from './request.js';
export { splitTables } from './split/index.js';
export { humanize, overFileOptions, withTheme } from './theme/index.js';
export type { LooseCells } from './write/index.js';
