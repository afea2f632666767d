export { type CsvReadOptions, checkCsvReadOptions, decodeCsv } from './decode/index.js';
export {
  type CsvOptions,
  checkCsvOptions,
  createCsvWriter,
  FieldWriter,
  quoteCharacter,
  TableEncoder,
} from './encode/index.js';
