export { decodeXls, openCompoundFile } from './decode/index.js';
