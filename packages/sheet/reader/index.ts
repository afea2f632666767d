export {
  type CellDetail,
  type CellFormat,
  type CellType,
  cellFormat,
  DecodedCell,
  numberCell,
  PLAIN_FORMAT,
} from './cell.js';
export {
  type ByteSource,
  bufferSource,
  checkLimit,
  chunksOf,
  type DecodeContext,
  type DecodeLimits,
} from './context.js';
export { damagedFile, foreignFile, truncatedFile } from './faults.js';
export { usableFormatCode } from './format-code.js';
export { findHeader, HEADER_SEARCH_ROWS, type HeaderGuess, rowShape } from './header.js';
export { datedFormat, isoCell, isoSerial } from './iso-cell.js';
export {
  type DecodedBook,
  type DecodedLayout,
  type DecodedRow,
  type DecodedSheet,
  emptyLayout,
  type Styled,
} from './model.js';
export { cellsInOrder, rowsInOrder, sortRows } from './order.js';
export { addLinks, attempt, storedDate, storedFormula, storedRange, userNames } from './stored-values.js';
