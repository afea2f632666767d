export { sheetHead } from './sheet-head.js';
export { sheetTail } from './sheet-tail.js';
