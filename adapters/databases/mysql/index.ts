export { mysqlConnector } from './connect.js';
export { mysql } from './mysql.js';
