export { danfoParts } from './danfo.js';
