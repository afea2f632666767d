export { arrowColumn } from './arrow-column.js';
export { type ArrowTable, arrowParts, tablePart } from './arrow-parts.js';
export { isArrowColumn } from './chunk.js';
export { shortenFloat32 } from './floats.js';
export { typedArrayColumn } from './typed-array.js';
