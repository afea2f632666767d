export { appendBinaryText } from './binary-text.js';
export { type Column, type ColumnType, TYPE_CODES, VALUE_TYPES, type ValueType } from './column.js';
export { NumberParser } from './number-parser.js';
export {
  type Instant,
  isDecimalLike,
  isJsonObject,
  objectText,
  refuseLiveObject,
  type Scalar,
  scalarOf,
} from './objects/index.js';
export { parseBoolean, readValue, typeCodeOf, valueTypeAt } from './read-value.js';
export { TABLE_CELL, type TableCell } from './table-cell.js';
export {
  BATCH_BYTES,
  BATCH_ROWS,
  batchRows,
  type CellLink,
  type ColumnBatch,
  isTableSource,
  type ReadContext,
  type TableSource,
  type Vector,
} from './table-source.js';
export { TimeParser } from './time-parser.js';
export { VectorBuilder } from './vector-builder.js';
