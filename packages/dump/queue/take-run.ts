import type * as Bull from 'bullmq';
import { RowcastError } from '../../core/index.js';
import { unlessCancelled } from '../cancellation.js';
import { OVERLAP, runWhenFree } from '../jobs/index.js';
import type { Crew } from './broker.js';
import { delegateToQueue } from './delegate.js';

/** The milliseconds after which a run that one process cannot take is offered again. */
export const OFFER_EVERY = 500;
/** Ten minutes' worth, for a rollout to bring up a process that has the job. */
const OFFERS_OF_UNKNOWN_JOB = 1200;
/** Enough to reach a process that was up at the run's time, if there is one. */
const OFFERS_OF_MISSED_RUN = 10;

/** `unfinished` goes back to the queue at once, and `declined` after a while. */
export type Verdict = 'done' | 'unfinished' | 'declined';

async function declineUnknown({ name, attemptsStarted }: Bull.Job, { broker, reporter }: Crew): Promise<Verdict> {
  const remedy = 'Job files that share a Redis server each need their own redis.prefix.';
  if (attemptsStarted < OFFERS_OF_UNKNOWN_JOB) {
    broker.onError(
      new Error(`This worker's job file lacks the job ${name}, so it leaves the run to other workers. ${remedy}`),
    );
    return 'declined';
  }
  // A scheduler that still has the job puts this back.
  broker.runs.removeJobScheduler(name).catch(broker.onError);
  const message = `No running worker has the job ${name} in its job file, so its run was abandoned. ${remedy}`;
  await reporter.failed({ name }, new RowcastError('INVALID_JOB_FILE', message));
  return 'done';
}

/** Whether a worker has been busy with another of the job's runs since before `due`. */
async function overlaps(entry: Bull.Job, due: number, { broker, signal }: Crew): Promise<boolean> {
  const active = await unlessCancelled(broker.runs.getActive(), signal).catch(() => []);
  // An entry that ended while the list was being read is undefined.
  return active.some((other) => other?.name === entry.name && other.id !== entry.id && Number(other.processedOn) < due);
}

/** Decides on a scheduled time as `followSchedule` does without a queue. */
export async function takeRun(entry: Bull.Job, crew: Crew): Promise<Verdict> {
  const { broker, set, reporter, signal, startedAt } = crew;
  const job = set.jobs.find(({ name }) => name === entry.name);
  if (!job) return declineUnknown(entry, crew);
  const skip = (message: string): Verdict => {
    reporter.log('run.skipped', { job: job.name, message });
    return 'done';
  };
  const due = Number(entry.opts.prevMillis ?? entry.data.due ?? entry.timestamp);
  if (!job.catchUp && due < startedAt()) {
    if (entry.attemptsStarted < OFFERS_OF_MISSED_RUN) return 'declined';
    return skip('The scheduled time passed before this process started, and catchUp is off.');
  }
  if (await overlaps(entry, due, crew)) return skip(OVERLAP);
  const { kind } = await runWhenFree(job, { due, reporter, signal, delegate: delegateToQueue(broker, job, due) });
  return kind === 'stopped' ? 'unfinished' : 'done';
}
