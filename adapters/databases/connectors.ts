import { RowcastError } from '../../packages/core/index.js';
import { mysqlConnector } from './mysql/index.js';
import { postgresConnector } from './postgres/index.js';
import type { Connector, Engine, Reader } from './shared/index.js';
import { sqlite3Connector, sqliteConnector } from './sqlite/index.js';

export const CONNECTORS: readonly Connector[] = [postgresConnector, mysqlConnector, sqliteConnector, sqlite3Connector];

export function engineOf(database: Reader): Engine {
  const connector = CONNECTORS.find((connector) => connector.database === database);
  if (connector) return connector.engine;
  throw new RowcastError('UNSUPPORTED_DRIVER', `A ${database.dialect} database cannot be dumped.`);
}
