export { sqlite } from './engine.js';
export { isSqliteClient, readSqlite } from './read-sqlite.js';
