export { Dependencies } from './references/index.js';
export type { CellPatch, Restyle } from './sheet/index.js';
export { isStrict } from './source-book.js';
export { XlsxEditor } from './xlsx-editor.js';
