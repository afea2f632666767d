export { decodeXml } from './decode/index.js';
