export type { CellEncoderOptions } from './cell-encoder.js';
export { RowWriter } from './row-writer.js';
export { SharedStrings } from './shared-strings.js';
