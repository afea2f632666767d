export type { PgClient } from './driver.js';
export { exportSnapshot, joinSnapshot, LOCK_NOT_AVAILABLE, postgres, SNAPSHOT_ID } from './engine.js';
export { isPostgresClient, leasePostgres, readPostgres } from './read-postgres.js';
