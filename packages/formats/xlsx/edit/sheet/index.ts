export { applyLayers } from './apply-layers.js';
export { CellLayer, type CellPatch, patchReplaces } from './cell-layer.js';
export type { Columns } from './columns.js';
export { viewOf } from './graft-settings.js';
export { Heritage } from './heritage.js';
export { type Layer, type Restyle, Restyler, takeFittedHeight, type Written } from './layer.js';
export { NoteEdit } from './note-edit.js';
export { rewriteSheet } from './rewrite-sheet.js';
export { type SheetContext, type SheetSurvey, surveySheet } from './sheet-survey.js';
