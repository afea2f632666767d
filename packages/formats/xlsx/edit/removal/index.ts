export { dropPreview, forgetSheets, reportCopies, reportOldNotes } from './leftovers.js';
export { LostCells } from './lost-cells.js';
export { Pivots } from './pivots.js';
export { type DroppedSheet, settleSlicers } from './slicers.js';
