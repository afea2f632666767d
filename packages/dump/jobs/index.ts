export { nextTime } from './cron.js';
export type { DumpEvent } from './events.js';
export { followSchedule } from './follow-schedule.js';
export { type DumpJob, type Job, type JobFile, nextRun, type RedisSettings, type Webhook } from './job.js';
export { type JobSet, type JobSource, jobNamed, loadJobs } from './load-jobs.js';
export { missedRun } from './missed-run.js';
export { HOOK_SHAPE, type JobHooks, Reporter } from './reporter.js';
export { runJob } from './run-job.js';
export { dumpStatus, type JobStatus } from './status.js';
