export { openCompoundFile } from './compound-file.js';
export { decodeXls } from './decode-xls.js';
