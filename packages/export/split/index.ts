export { PartInput } from './part-input.js';
export { splitTables } from './split-tables.js';
