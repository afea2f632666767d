export { mysqlConnector } from './connect.js';
export { mysqlLoader } from './loader.js';
export { isMariadbPackage, mariadbPackage } from './mariadb-package.js';
export { mysql } from './mysql.js';
export { reportTypeCast } from './type-cast.js';
