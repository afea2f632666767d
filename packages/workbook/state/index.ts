export { type Area, overlapError } from './areas.js';
export type { AutofitOptions, PlacedColumn, PlacedData, PlacedTable } from './placed.js';
export { BookState, cellKey, type NameEntry, SheetState } from './state.js';
