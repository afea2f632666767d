export { type Area, Dependencies } from './dependencies.js';
export { ReferenceEdit, type Site } from './reference-edit.js';
export type { TableMove } from './table-move.js';
export { dropStaleCaches, updateDocument, updateDrawings, updateNames, updatePivots } from './update-parts.js';
