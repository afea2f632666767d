export { type CellEncoderOptions, RowWriter, SharedStrings } from './cells/index.js';
export { Drawings, EMPTY_DRAWING } from './drawing/index.js';
export { type Attributes, NAMESPACES, xstring, xstringContent } from './markup.js';
export { PART_KINDS, PackageWriter, type PartKind, Relationships } from './package/index.js';
export {
  builtInNames,
  corePropertiesXml,
  definedNameXml,
  extendedPropertiesXml,
  metadataXml,
  SHEET_STATES,
  tableXml,
} from './parts/index.js';
export { RowHeights } from './row-heights.js';
export { sheetHead, sheetTail } from './sheet/index.js';
export {
  alignmentXml,
  borderXml,
  fillXml,
  fontXml,
  numberFormatXml,
  type OverlayStyles,
  overlayXml,
  StyleSheet,
} from './styles/index.js';
export { createXlsxWriter, XLSX_LIMITS } from './xlsx-writer.js';
export { ZipArchive } from './zip/index.js';
