export { Drawings, EMPTY_DRAWING } from './drawings.js';
