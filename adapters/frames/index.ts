export { frameSource } from './frame-source.js';
