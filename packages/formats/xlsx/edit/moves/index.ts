export { Moves, type SheetMoves } from './moves.js';
export { anchorRange, readContents } from './sheet-contents.js';
export { columnsMeet, dataOf, movedRange, stayingIn, type TableMove, WHOLE_ROW } from './table-move.js';
