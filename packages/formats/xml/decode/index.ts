export { decodeXml } from './decode-xml.js';
