import { DAY_MS } from '../../core/index.js';
import { unsentRuns } from '../delivery/index.js';
import { coveredUntil, isRunOf, lastSuccess, startOf, unfinishedRuns } from '../run/index.js';
import { withStore } from '../store/index.js';
import { type Job, nextRun } from './job.js';
import type { Reporter } from './reporter.js';

/** Any cron pattern that repeats does so within this time, even one for 29 February. */
const LONGEST_GAP = 8 * 366 * DAY_MS;

/** The job's last scheduled time up to `time`, if that is at most `reach` before it. */
function lastTime(job: Job, time: number, reach: number): number | undefined {
  let found: number | undefined;
  for (let low = time - reach - 1, high = time; low < high; ) {
    const middle = found === undefined ? low : Math.floor((low + high) / 2);
    const next = nextRun(job, middle) ?? Infinity;
    if (next <= time) low = found = next;
    else high = middle;
  }
  return found;
}

/**
 * The first time up to `now` that should have had a run and has none. The destination is the only record: a job that
 * has never started there has missed nothing.
 */
export async function missedRun(job: Job, now: number, reporter: Reporter): Promise<number | undefined> {
  if (!job.catchUp) return undefined;
  try {
    return await withStore(job.out, job.s3, async (store) => {
      // In this order, a run that finishes meanwhile is seen in one state or the other.
      const begun = (await unfinishedRuns(store, job.name)).map(startOf);
      const last = await lastSuccess(store, job.name, true);
      const covered = last ? coveredUntil(last) : -Infinity;
      const next = last ? nextRun(job, covered) : undefined;
      // A run that crashed is taken up for the time that it was scheduled for, unless it was started by hand.
      const crashed = begun
        .filter((time) => time > covered)
        .map((time) => lastTime(job, time, Math.min(job.grace, time - covered - 1)) ?? time);
      const first = Math.min(next ?? Infinity, ...crashed);
      if (first <= now) return first;
      // A time that is covered makes no new run, but sends the email that a stopped process left unsent.
      return last && job.email && (await unsentRuns(store)).some((run) => isRunOf(job.name, run)) ? covered : undefined;
    });
  } catch (error) {
    // A run looks again, retries, and raises the alarm if the destination stays out of reach.
    reporter.log('run.warning', { job: job.name }, error);
    return lastTime(job, now, LONGEST_GAP) ?? now;
  }
}
