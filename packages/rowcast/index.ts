export type { ExportData } from '../../adapters/index.js';
export type { Conversion, Converter, ConverterCell } from '../../adapters/rows/index.js';
export { type ErrorCode, RowcastError, type Warning, type WarningCode } from '../core/index.js';
export type { EditOptions, PlacementOptions } from '../edit/index.js';
export type {
  ColumnName,
  ColumnOptions,
  ColumnReport,
  ComputedColumn,
  Report,
  SheetOptions,
  SheetReport,
  TableChart,
  TableOptions,
} from '../export/index.js';
export type { CsvOptions } from '../formats/csv/index.js';
export { type Destination, type FileOptions, FORMATS, type Format, type Progress } from '../output/index.js';
export type {
  ConditionalRule,
  DocumentProperties,
  PrintSettings,
  SheetSettings,
  Style,
  TotalFunction,
} from '../sheet/index.js';
export {
  type Column,
  type ColumnBatch,
  type ColumnType,
  type ReadContext,
  type TableSource,
  type ValueType,
  type Vector,
  VectorBuilder,
} from '../table/index.js';
export { type ExportOptions, exportSheets, type SheetData } from './export-data.js';
export { exportQuery, exportRows, toExcel } from './export-functions.js';
export type { QueryRow, RowOf } from './row-of.js';
export { createRowStream, exportBuffer, exportResponse, exportStream, type WithReport } from './streams.js';
export type { InferredOptions } from './typed-options.js';
