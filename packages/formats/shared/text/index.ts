export { type Charset, loadCharset } from './charset.js';
export { escapeXml } from './escape-xml.js';
