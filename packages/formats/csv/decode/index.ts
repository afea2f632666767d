export { decodeCsv } from './decode-csv.js';
export { type CsvReadOptions, checkCsvReadOptions } from './options.js';
