export type { CellChange, ColumnChange, RowChange, SheetChange } from './changes.js';
export { type Conversion, convertWorkbook } from './conversion.js';
export { toRowLayout } from './sheet-model.js';
