export { columnObjectParts } from './column-object.js';
export { type ColumnValues, columnOf } from './column-of.js';
