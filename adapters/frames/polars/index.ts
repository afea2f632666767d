export { polarsParts } from './polars.js';
