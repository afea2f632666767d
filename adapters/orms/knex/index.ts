export type { KnexClient, KnexQuery } from './driver.js';
export { knexDatabase } from './knex-database.js';
export { isKnexQuery, knexSource } from './knex-source.js';
export { leaseFromPool } from './lease.js';
export { hasResponseHook } from './response-hook.js';
