export { type Grid, gridOf } from './anchor.js';
export { pointValue } from './cell-recorder.js';
export { ChartCells } from './chart-cells.js';
export { Drawings, EMPTY_DRAWING } from './drawings.js';
export { KeptCells } from './kept-cells.js';
export { IDS_PER_BLOCK, NOTE_SHAPE_TYPE, NoteShapes, VML_NAMESPACES } from './note-shapes.js';
