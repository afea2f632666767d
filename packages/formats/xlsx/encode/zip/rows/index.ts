export { deflateRows, deflateRowsHere } from './deflate-rows.js';
