export { arrowColumn } from './arrow-column.js';
export { type ArrowTable, arrowParts, tablePart } from './arrow-parts.js';
export { isArrowColumn } from './chunk.js';
export { typedArrayColumn } from './typed-array.js';
