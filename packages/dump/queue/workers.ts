import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type * as Bull from 'bullmq';
import { within } from '../../../adapters/databases/shared/index.js';
import { type JobSet, type Reporter, runJob } from '../jobs/index.js';
import type { Broker } from './broker.js';
import { delegateToQueue } from './delegate.js';
import { takeTable } from './take-table.js';

/** A run mostly waits, for its lock or its tables, and must not keep another job's run from starting. */
const RUNS_AT_ONCE = 100;
/** How many workers may die on one table or one catch-up before it counts as failed. */
const MOST_STALLS = 3;
/** How long Redis gets to take back the jobs of a worker that stops. */
const HAND_BACK_MS = 2000;

export interface Crew {
  broker: Broker;
  set: JobSet;
  reporter: Reporter;
  signal: AbortSignal;
}

async function takeRun(entry: Bull.Job, { broker, set, reporter, signal }: Crew): Promise<boolean> {
  const job = set.jobs.find(({ name }) => name === entry.name);
  if (!job) {
    const message = "This worker's job file lacks the job. Job files that share a server need their own redis.prefix.";
    reporter.log('queue.error', { job: entry.name, message });
    return true;
  }
  const due = Number(entry.opts.prevMillis ?? entry.data.due ?? Date.now());
  const outcome = await runJob(job, { due, reporter, signal, delegate: delegateToQueue(broker, job) });
  if (outcome.kind === 'busy') reporter.log('run.skipped', { job: job.name }, outcome.error);
  return outcome.kind !== 'stopped';
}

/** Takes runs and tables from the queues until the signal fires. What is unfinished then goes back to them. */
export async function work(crew: Crew, concurrency: number): Promise<void> {
  const { broker, set, reporter, signal } = crew;
  const lockDuration = Math.max(...set.jobs.map((job) => job.lockTimeout));
  const busy = new Set<Promise<unknown>>();

  /** `take` gives a false value for a job that it has not finished. */
  function start(name: string, most: number, take: (entry: Bull.Job, token: string) => Promise<unknown>): Bull.Worker {
    async function process(entry: Bull.Job, token = ''): Promise<unknown> {
      const taking = signal.aborted ? Promise.resolve(false) : take(entry, token);
      busy.add(taking);
      const result = await taking.finally(() => busy.delete(taking));
      if (result) return result;
      await entry.moveToWait(token);
      throw new broker.bull.WaitingError();
    }
    const limits = { concurrency: most, lockDuration, stalledInterval: lockDuration / 2, maxStalledCount: MOST_STALLS };
    return new broker.bull.Worker(name, process, { ...broker.options, ...limits }).on('error', broker.onError);
  }

  const workers = [
    start(broker.runs.name, RUNS_AT_ONCE, (entry) => takeRun(entry, crew)),
    start(broker.tables.name, concurrency, async (entry, token) => {
      const isOurs = async (): Promise<boolean> => (await entry.extendLock(token, lockDuration)) === 1;
      const reply = await takeTable(entry.data, { set, reporter, signal, isOurs });
      return !(reply.error && signal.aborted) && reply;
    }),
  ];
  if (!signal.aborted) await once(signal, 'abort');
  // A worker's own graceful close never ends while Redis is away, and cannot be made forceful afterwards.
  await Promise.all(workers.map((worker) => worker.pause(true)));
  await Promise.allSettled(busy);
  await setImmediate();
  // Commands are answered in order, so by this answer the jobs have been completed or handed back.
  await within(HAND_BACK_MS, broker.options.connection.ping()).catch(() => {});
  await within(HAND_BACK_MS, Promise.allSettled(workers.map((worker) => worker.close(true))));
}
