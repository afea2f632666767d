export { totalsOf } from '../manifest.js';
export { CLOCK_SLACK, coveredUntil, isRunOf, lastSuccess, startOf, unfinishedRuns } from './history.js';
export { type Moment, momentAt, placeholdersOf } from './moment.js';
export { type Claim, type DumpResult, runDump, withClaim, withPlan } from './run-dump.js';
export { type Delegate, writeInSnapshot } from './share-work.js';
export { sqlFor, type Task, taskSchema } from './task.js';
export { exportOptionsFor } from './task-options.js';
export { taskError } from './write-file.js';
export { checkPresence } from './write-files.js';
