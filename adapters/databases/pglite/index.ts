export { pglite } from './pglite.js';
