export { declaredEncoding, loadDecoder, toUtf8, unicodeEncoding } from './encoding.js';
export { ElementBuilder, parseXml, XmlElement } from './xml-element.js';
export { scanXml, type XmlHandler, XmlScanner } from './xml-scanner.js';
export { toNumber, XmlTag } from './xml-tag.js';
