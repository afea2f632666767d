import { unsentRuns } from '../delivery/index.js';
import { coveredUntil, isRunOf, lastSuccess, startOf, unfinishedRuns } from '../run/index.js';
import { withStore } from '../store/index.js';
import { type Job, nextRun } from './job.js';
import type { Reporter } from './reporter.js';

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
      const first = Math.min(next ?? Infinity, ...begun.filter((time) => time > covered));
      if (first <= now) return first;
      // A time that is covered makes no new run, but sends the email that a stopped process left unsent.
      return last && job.email && (await unsentRuns(store)).some((run) => isRunOf(job.name, run)) ? covered : undefined;
    });
  } catch (error) {
    // A run looks again, retries, and raises the alarm if the destination stays out of reach.
    reporter.log('run.warning', { job: job.name }, error);
    return now;
  }
}
