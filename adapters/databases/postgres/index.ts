export { addComments, describeColumns, moneySpelling } from './columns.js';
export { postgresConnector } from './connect.js';
export type { PgClient, PgField } from './driver.js';
export { postgresLoader } from './loader.js';
export { postgres } from './postgres.js';
