export { type CellEncoderOptions, RowWriter, SharedStrings } from './cells/index.js';
export {
  ChartCells,
  Drawings,
  EMPTY_DRAWING,
  type Grid,
  gridOf,
  IDS_PER_BLOCK,
  KeptCells,
  NOTE_SHAPE_TYPE,
  NoteShapes,
  pointValue,
  VML_NAMESPACES,
} from './drawing/index.js';
export { type Attributes, NAMESPACES, xstring, xstringContent } from './markup.js';
export { PART_KINDS, PackageWriter, type PartKind, Relationships } from './package/index.js';
export {
  builtInNames,
  commentsXml,
  commentXml,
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
