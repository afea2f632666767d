export { basePixels, storedPixels } from './column-width.js';
export { numberedFormat } from './numbered-format.js';
export { Oddities } from './oddities.js';
export { once } from './once.js';
export { OLD_MARGINS, type StoredPrint } from './print-settings.js';
export { type SharedStrings, sharedStringCell } from './shared-strings.js';
export { addSetup, type Permission, type StoredSetup, type TabState, tabState } from './sheet-setup.js';
export {
  choiceOf,
  INDEXED_COLORS,
  runFont,
  storedFormat,
  storedRotation,
  withoutUnset,
} from './stored-style.js';
export { noteUnheld } from './unheld-settings.js';
