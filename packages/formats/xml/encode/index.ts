export { createXmlWriter } from './book-writer.js';
