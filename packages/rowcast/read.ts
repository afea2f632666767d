export {
  type CellChange,
  type ColumnChange,
  type Conversion,
  convertWorkbook,
  type RowChange,
  type SheetChange,
} from '../convert/index.js';
export { RowcastError } from '../core/index.js';
export type { CsvReadOptions } from '../formats/csv/index.js';
export {
  type Cell,
  type LoadedSheet,
  type LoadedWorkbook,
  openWorkbook,
  type ReadInput,
  type ReadLimits,
  type ReadOptions,
  type Row,
  type RowObject,
  readWorkbook,
  type SheetInfo,
  type StreamedSheet,
  type WorkbookInfo,
} from '../read/index.js';
