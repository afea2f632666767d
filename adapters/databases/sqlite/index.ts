export { sqlite3Connector, sqliteConnector } from './connect.js';
export { sqliteLoader } from './loader.js';
export { sqlite, sqlite3 } from './sqlite.js';
