export { Dependencies } from './references/index.js';
export type { CellPatch, Restyle } from './sheet/index.js';
export { isStrict } from './source-book.js';
export type { SourceTable } from './table/index.js';
export { XlsxEditor } from './xlsx-editor.js';
