import pRetry from 'p-retry';
import { messageOf, RowcastError } from '../../core/index.js';
import { reasonOf, throwIfCancelled } from '../cancellation.js';
import { loadMailer, markUnsent } from '../delivery/index.js';
import { isPassing } from '../failures.js';
import {
  type Claim,
  coveredUntil,
  type Delegate,
  type DumpResult,
  lastSuccess,
  type Moment,
  runDump,
  withClaim,
} from '../run/index.js';
import type { Job } from './job.js';
import { laterTimes, momentNamed, momentOf } from './job-periods.js';
import { Mailer } from './mailer.js';
import type { Reporter } from './reporter.js';

const LONGEST_RETRY_DELAY = 15 * 60_000;
/** After a long outage, an hourly job must not fill a mailbox. */
const MOST_CAUGHT_UP = 31;

export interface Occasion {
  /** The scheduled time. If a run has covered it by the time that the lock is ours, there is nothing to do. */
  due?: number;
  /** The name of a past period, to run in place of the last whole one. */
  period?: string;
  reporter: Reporter;
  signal: AbortSignal;
  delegate?: Delegate;
}

export type Outcome =
  | { kind: 'succeeded'; result: DumpResult }
  | { kind: 'covered' }
  | { kind: 'failed' | 'busy' | 'stopped'; error: RowcastError };

/** What all tries of one run share. */
interface Turn extends Occasion {
  job: Job;
  moment: Moment;
  backfill: boolean;
  mailer: Mailer;
}

async function dump(claim: Claim, attempt: number, turn: Turn): Promise<DumpResult | undefined> {
  const { job, due, moment, backfill, mailer, reporter, delegate } = turn;
  const last = due !== undefined && (await lastSuccess(claim.store, job.name, true));
  if (last && coveredUntil(last) >= due) {
    reporter.log('run.skipped', {
      job: job.name,
      message: `The run ${last.run} has already been made for this scheduled time.`,
    });
    return undefined;
  }
  const period = moment.period && { period: moment.period.name };
  return runDump(claim, {
    database: job.database,
    settings: job,
    scheduledFor: due === undefined ? undefined : new Date(due),
    moment,
    backfill,
    delegate,
    onStart: (run) => reporter.log('run.started', { job: job.name, run, ...period, attempt }),
    beforeCommit: mailer.sendsReports ? (run) => markUnsent(claim.store, run) : undefined,
  });
}

function withRetries(
  { job, reporter }: Turn,
  signal: AbortSignal,
  isWorthIt: (error: unknown) => boolean,
  action: (attempt: number) => Promise<void>,
): Promise<void> {
  return pRetry(action, {
    retries: job.retries,
    minTimeout: job.retryDelay,
    maxTimeout: Math.max(job.retryDelay, LONGEST_RETRY_DELAY),
    signal,
    shouldRetry({ error, attemptNumber }) {
      if (signal.aborted || !isWorthIt(error)) return false;
      reporter.log('run.retrying', { job: job.name, attempt: attemptNumber }, error);
      return true;
    },
  });
}

const isDelivery = (error: unknown): boolean => error instanceof RowcastError && error.code === 'DELIVERY_FAILED';

async function runTurn(turn: Turn): Promise<Outcome> {
  const { job, mailer, reporter, signal } = turn;
  let result: DumpResult | undefined;
  let isDone = false;
  const attemptJob = (attempt: number): Promise<void> =>
    withClaim(job.out, job, signal, async (claim) => {
      result ??= await dump(claim, attempt, turn);
      // The lock is kept between these tries, or a process that stands by would send the same email.
      if (mailer.sendsReports) {
        const isWorthIt = (error: unknown): boolean => isDelivery(error) && isPassing(error);
        await withRetries(turn, claim.signal, isWorthIt, () => mailer.sendUnsent(claim));
      }
      isDone = true;
    });
  try {
    throwIfCancelled(signal);
    if (job.email) await loadMailer();
    await withRetries(turn, signal, (error) => !isDelivery(error) && isPassing(error), attemptJob);
  } catch (thrown) {
    // p-retry also throws where the signal fired after the run was committed.
    if (!result) return reportFailure(thrown, turn);
    if (!isDone) {
      const message = `The run ${result.manifest.run} is complete, but its email was not sent: ${messageOf(thrown)}`;
      return reportFailure(isDelivery(thrown) ? thrown : new RowcastError('DELIVERY_FAILED', message), turn);
    }
  }
  if (!result) return { kind: 'covered' };
  await reporter.succeeded(job, result);
  return { kind: 'succeeded', result };
}

async function reportFailure(thrown: unknown, { job, moment, mailer, reporter, signal }: Turn): Promise<Outcome> {
  if (signal.aborted) {
    reporter.log('run.stopped', { job: job.name });
    return { kind: 'stopped', error: reasonOf(signal) };
  }
  const error = reporter.presentable(thrown);
  if (thrown instanceof RowcastError && thrown.code === 'JOB_RUNNING') return { kind: 'busy', error };
  await Promise.all([reporter.failed(job, error), mailer.giveUp(error, moment, signal)]);
  return { kind: 'failed', error };
}

function runOnce(job: Job, occasion: Occasion): Promise<Outcome> {
  const usual = momentOf(job, occasion.due ?? Date.now());
  const moment = occasion.period === undefined ? usual : momentNamed(job, occasion.period);
  const backfill = moment.period?.start !== usual.period?.start;
  return runTurn({ ...occasion, job, moment, backfill, mailer: new Mailer(job, occasion.reporter) });
}

/**
 * Runs a job with its retries, and reports how that ended. A late report is followed by those of the periods that have
 * come due since. It rejects only for a `period` that the job cannot run.
 */
export async function runJob(job: Job, occasion: Occasion): Promise<Outcome> {
  let { due } = occasion;
  let outcome = await runOnce(job, occasion);
  while (due !== undefined && job.catchUp && outcome.kind !== 'busy' && outcome.kind !== 'stopped') {
    const times = laterTimes(job, due, Date.now());
    const skipped = times.splice(0, Math.max(0, times.length - MOST_CAUGHT_UP));
    if (skipped.length > 0) {
      const [first, last] = [skipped[0], skipped[skipped.length - 1]].map((time) => momentOf(job, time).period?.name);
      const message = `The periods from ${first} to ${last} were missed, and are too many to catch up. Run those that you need with rowcast schedule --once JOB --period PERIOD.`;
      occasion.reporter.log('run.warning', { job: job.name, message });
    }
    due = times.at(0);
    if (due !== undefined) outcome = await runOnce(job, { ...occasion, due });
  }
  return outcome;
}
