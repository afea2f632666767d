import type { DatabaseAdapter } from '../shared/index.js';
import { destroy } from './driver.js';
import { isMysqlClient, leaseMysql, readMysql } from './read-mysql.js';

export const mysql: DatabaseAdapter = {
  dialect: 'mysql',
  knexDrivers: ['mysql2'],
  owns: isMysqlClient,
  lease: leaseMysql,
  read: readMysql,
  discard: destroy,
};
