export { type RestoredTable, type RestoreOptions, type RestoreResult, restoreDump } from './restore-dump.js';
