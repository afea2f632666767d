export { firstFreeBlock, takesShapes, withChangedShapes, withNoteShapes } from './legacy-drawing.js';
export { changeAttribute, changeText, prune, rangesOf } from './node-values.js';
export { PackageEdit } from './package-edit.js';
export { attributesOf, attributesXml, XmlNode } from './xml-node.js';
