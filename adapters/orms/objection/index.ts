export { isObjectionQuery, objectionSource } from './objection-source.js';
