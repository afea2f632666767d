export { decodeXls } from './decode-xls.js';
