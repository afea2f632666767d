export { createCsvWriter } from './book-writer.js';
export { FieldWriter } from './field-writer.js';
export { type CsvOptions, checkCsvOptions, quoteCharacter } from './options.js';
export { TableEncoder } from './table-encoder.js';
