export type { RangeLike } from './addresses.js';
export type { NewSheetOptions, SheetKey } from './base-workbook.js';
export {
  CellContent,
  type CellStyle,
  type CellType,
  type CellValue,
  type FormulaOptions,
  formula,
  type LinkOptions,
  link,
  richText,
  typed,
} from './cells/index.js';
export { autofitWidth, toRangeAddress } from './helpers.js';
export type { WorkbookOptions } from './options.js';
export {
  type CellInfo,
  type ColumnOptions,
  type DataOptions,
  type RowOptions,
  Sheet,
  type TableColumn,
  type TableOptions,
} from './sheet/index.js';
export type { AutofitOptions } from './state/index.js';
export { StreamingWorkbook } from './streaming-workbook.js';
export { type BufferOptions, type OpenOptions, type TextOptions, Workbook } from './workbook.js';
