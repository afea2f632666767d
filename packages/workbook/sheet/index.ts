export { type Area, overlapError } from './areas.js';
export { CellStyler } from './cell-styler.js';
export { type DataOptions, takeData } from './data.js';
export {
  type AutofitOptions,
  type ColumnOptions,
  MAX_OUTLINE_LEVEL,
  type RowOptions,
  withoutUndefined,
} from './layout.js';
export { hiddenValueError, inheritedStyle } from './ranges.js';
export type { CellInfo } from './read-cell.js';
export { renameSheet } from './rename.js';
export { changeSettings } from './settings.js';
export { Sheet } from './sheet.js';
export { cellKey, SheetState } from './sheet-state.js';
export type { TableColumn, TableOptions } from './table-options.js';
export { checkTotalsRow, type PlacedColumn, type PlacedTable } from './tables.js';
export { inCell } from './write-cells.js';
