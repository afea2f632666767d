export { splitTables } from './split-tables.js';
