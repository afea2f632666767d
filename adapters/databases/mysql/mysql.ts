import type { DatabaseAdapter } from '../shared/index.js';
import { destroy } from './driver.js';
import { isMysqlClient, leaseMysql, readMysql } from './read-mysql.js';

export const mysql: DatabaseAdapter = {
  dialect: 'mysql',
  schemes: ['mysql', 'mysql2', 'mariadb'],
  knexDrivers: ['mysql2'],
  owns: isMysqlClient,
  lease: leaseMysql,
  read: readMysql,
  discard: destroy,
  connect: async (url) => (await import('./connect.js')).connectMysql(url),
  engine: async () => (await import('./engine.js')).engine,
};
