export { countLines } from './count-lines.js';
export { columnPixels, DEFAULT_ROW_PIXELS } from './grid.js';
export { RowFitter } from './row-fitter.js';
