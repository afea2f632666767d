export type { Cursor, CursorRow, TextRow } from './cursor.js';
export { CursorQuery } from './cursor-query.js';
export { positionalParams } from './params.js';
