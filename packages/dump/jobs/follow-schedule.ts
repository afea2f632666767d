import { pause } from '../cancellation.js';
import { CLOCK_SLACK } from '../run/index.js';
import { type Job, nextRun } from './job.js';
import { missedRun } from './missed-run.js';
import type { Reporter } from './reporter.js';
import { type Occasion, type Outcome, runJob } from './run-job.js';

/** Timers do not count the time that a machine sleeps, nor follow a clock that is set. */
const LONGEST_PAUSE = 30_000;

export const OVERLAP = 'The previous run was still going at the scheduled time.';

/** Whether other times of the job come well before `time`, as they do once a clock that was ahead is set right. */
export function isTooFarOff(job: Job, time: number): boolean {
  return (nextRun(job, Date.now() + CLOCK_SLACK) ?? time) < time;
}

/** Tells whether the time came. */
async function waitUntil(job: Job, time: number, signal: AbortSignal): Promise<boolean> {
  while (Date.now() < time && !signal.aborted && !isTooFarOff(job, time)) {
    await pause(Math.min(time - Date.now(), LONGEST_PAUSE), signal).catch(() => {});
  }
  return Date.now() >= time && !signal.aborted;
}

/** While another process has the job, this one stands by, in case that one dies. */
export async function runWhenFree(job: Job, occasion: Occasion): Promise<Outcome> {
  for (;;) {
    const outcome = await runJob(job, occasion);
    if (outcome.kind !== 'busy') return outcome;
  }
}

/** Runs a job at its times, in this process, until the signal fires. Times that pass during a run are let go. */
export async function followSchedule(job: Job, reporter: Reporter, signal: AbortSignal): Promise<void> {
  const start = Date.now();
  let due = (await missedRun(job, start, reporter)) ?? nextRun(job, start);
  while (due !== undefined && !signal.aborted) {
    reporter.log('job.scheduled', { job: job.name, next: new Date(due).toISOString() });
    if (!(await waitUntil(job, due, signal))) {
      due = nextRun(job, Date.now());
      continue;
    }
    await runWhenFree(job, { due, reporter, signal });
    const following = nextRun(job, Math.max(due, start));
    due = nextRun(job, Math.max(due, Date.now()));
    if (following !== due && !signal.aborted) {
      reporter.log('run.skipped', { job: job.name, message: OVERLAP });
    }
  }
}
