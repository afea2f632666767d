export { sqlite3Connector, sqliteConnector } from './connect.js';
export { sqlite, sqlite3 } from './sqlite.js';
export { sqliteLoader } from './loader.js';
