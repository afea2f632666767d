export { decodeXlsx, type XlsxBook } from './decode/index.js';
export { type CellPatch, Dependencies, isStrict, type Restyle, type SourceTable, XlsxEditor } from './edit/index.js';
