export { appendCsv } from './append-csv.js';
