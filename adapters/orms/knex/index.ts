export type { KnexClient, KnexQuery } from './driver.js';
export { knexDialect } from './knex-dialect.js';
export { isKnexQuery, knexSource } from './knex-source.js';
export { leaseFromPool } from './lease.js';
export type { ResponseHook, Row } from './response-hook.js';
