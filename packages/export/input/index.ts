export { type Field, NUMBER_TYPES } from './fields.js';
export { hasCellStyles } from './input-options.js';
export { type RowInput, type Rows, TableInput } from './table-input.js';
