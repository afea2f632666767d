export { openInChild } from './child-connection.js';
