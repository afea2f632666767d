export { chooseColumns, type FrameOptions } from './choose-columns.js';
export { type ColumnFiller, columnFiller } from './column-filler.js';
export {
  type Encoder,
  type FrameColumn,
  type FramePart,
  type FrameParts,
  hasMethods,
  type TypedColumn,
} from './frame.js';
