export { type Database, isDatabase, type OpenSession, openSession } from './pool.js';
export { type Reads, type Snapshot, withSnapshot } from './snapshot.js';
