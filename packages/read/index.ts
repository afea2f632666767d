export { columnBatches } from './column-batches.js';
export { describeWorkbook, type SheetDescription } from './describe.js';
export { reportIgnoredOptions } from './ignored-options.js';
export {
  detectFormat,
  listInputs,
  type OpenFile,
  openFile,
  openSource,
  type ReadInput,
  releaseInputs,
} from './input/index.js';
export { reportLostEncryption } from './lost-encryption.js';
export { openWorkbook } from './open-workbook.js';
export { checkReadOptions, headerOption, limitsOf, type ReadLimits, type ReadOptions } from './options.js';
export { readWorkbook } from './read-workbook.js';
export { hasValues, limitRows, type RowRuns, widenBounds } from './row-runs.js';
export { Table, tableRuns } from './table.js';
export type {
  Cell,
  LoadedSheet,
  LoadedWorkbook,
  Row,
  RowObject,
  SheetInfo,
  StreamedSheet,
  WorkbookInfo,
} from './types.js';
