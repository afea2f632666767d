export { applyLayers } from './apply-layers.js';
export { CellLayer, type CellPatch } from './cell-layer.js';
export { viewOf } from './graft-settings.js';
export { type Layer, type Restyle, Restyler } from './layer.js';
export { NoteEdit } from './note-edit.js';
export { rewriteSheet } from './rewrite-sheet.js';
export { type SheetSurvey, surveySheet } from './sheet-survey.js';
export { TableLayer } from './table-layer.js';
export { dataOf, type SourceTable, TableSlot } from './table-slot.js';
