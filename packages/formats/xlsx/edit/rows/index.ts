export { EpochWriter } from './epoch-writer.js';
export {
  emptyRow,
  isFilled,
  isTrue,
  numberIn,
  type RawCell,
  type RawFormula,
  type RawRow,
  writeRow,
} from './raw-row.js';
export { RowCursor } from './row-cursor.js';
export { RowSpool } from './row-spool.js';
export { SharedFormulas } from './shared-formulas.js';
export { SheetReader } from './sheet-reader.js';
