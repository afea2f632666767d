export { cellPixels, measuredPixels, textPixels } from './cell-pixels.js';
export { displayText, formatKind } from './display.js';
export { BYTE_PIXELS, utf8LinePixels } from './glyphs.js';
export {
  charactersToPixels,
  DEFAULT_COLUMN_PIXELS,
  DEFAULT_MAX_WIDTH,
  FILTER_BUTTON_PIXELS,
  PADDING_PIXELS,
  POINTS_PER_PIXEL,
  pixelsToCharacters,
  pixelsToWidth,
} from './units.js';
