export { type Database, isDatabase, openSession } from './pool.js';
export { type Snapshot, withSnapshot } from './snapshot.js';
