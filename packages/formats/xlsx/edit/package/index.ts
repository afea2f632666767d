export { PackageEdit } from './package-edit.js';
export { attributesOf, attributesXml, XmlNode } from './xml-node.js';
