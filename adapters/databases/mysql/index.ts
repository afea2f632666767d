export { mysql } from './engine.js';
export { isMysqlClient, leaseMysql, readMysql } from './read-mysql.js';
