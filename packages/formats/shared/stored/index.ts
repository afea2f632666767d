export { basePixels, storedPixels } from './column-width.js';
export { numberedFormat } from './numbered-format.js';
export { Oddities } from './oddities.js';
export { once } from './once.js';
export { type SharedStrings, sharedStringCell } from './shared-strings.js';
export {
  choiceOf,
  INDEXED_COLORS,
  runFont,
  storedFormat,
  storedRotation,
  withoutUnset,
} from './stored-style.js';
