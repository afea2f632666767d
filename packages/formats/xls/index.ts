export { decodeXls } from './decode/index.js';
