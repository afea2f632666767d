export type { Database } from './database/index.js';
export type { Email } from './delivery/index.js';
export { dumpDatabase } from './dump-database.js';
export type { Duration } from './duration.js';
export {
  type DumpEvent,
  type DumpJob,
  dumpStatus,
  type JobFile,
  type JobSource,
  type JobStatus,
  type Webhook,
} from './jobs/index.js';
export type { Manifest, ManifestFile } from './manifest.js';
export type { DumpFormat, DumpOptions, NamedQuery, Retention, TableOptions } from './options.js';
export type { Period } from './period/index.js';
export { type RestoredTable, type RestoreOptions, type RestoreResult, restoreDump } from './restore/index.js';
export type { DumpResult } from './run/index.js';
export {
  type DumpService,
  type JobOptions,
  type RunOptions,
  runDumpJob,
  type ServiceOptions,
  scheduleDumps,
  startDumpWorker,
} from './services.js';
export type { S3Options } from './store/index.js';
export { type DumpProblem, type Verification, verifyDump } from './verify-dump.js';
