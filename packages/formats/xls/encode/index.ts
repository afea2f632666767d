export { createXlsWriter } from './book-writer.js';
