export { deflateRows } from './deflate-rows.js';
