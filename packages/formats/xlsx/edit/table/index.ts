export { findPlainBlock } from './plain-block.js';
export { TableLayer } from './table-layer.js';
export { readTableRows } from './table-rows.js';
export { type SlotOptions, type SourceTable, TableSlot } from './table-slot.js';
