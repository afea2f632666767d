export { readSqlite3 } from './read-sqlite3.js';
