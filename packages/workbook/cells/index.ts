export { type CellStore, MemoryCells } from './cell-store.js';
export {
  CellContent,
  type CellType,
  type CellValue,
  type FormulaOptions,
  formula,
  type LinkOptions,
  link,
  richText,
  typed,
} from './content.js';
export { unpackRow } from './packed-row.js';
export { type PreparedCell, prepareValue, storeResult } from './prepare-value.js';
export { type Spool, SpooledCells } from './spooled-cells.js';
export { storeNumber } from './store-scalar.js';
export {
  emptyRow,
  isFormula,
  isTime,
  type PackedRow,
  readsAsNumber,
  rowEnd,
  type StoredDigits,
  type StoredFormula,
  type StoredRow,
  type StoredScalar,
  type StoredTime,
  type StoredValue,
  setRowStyle,
  settleNumber,
  shownValue,
  textOf,
  timeSerial,
} from './stored.js';
export { type CellStyle, StyleBook } from './style-book.js';
