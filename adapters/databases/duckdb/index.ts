export { duckdb, duckdbResultSource } from './duckdb.js';
