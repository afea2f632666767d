export { arqueroParts } from './arquero.js';
