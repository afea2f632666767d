export { postgresConnector } from './connect.js';
export type { PgClient } from './driver.js';
export { postgres } from './postgres.js';
