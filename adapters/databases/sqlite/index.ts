export { sqliteConnector } from './connect.js';
export { sqlite } from './sqlite.js';
