import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type * as Bull from 'bullmq';
import { within } from '../../../adapters/databases/shared/index.js';
import { toRowcastError } from '../../core/index.js';
import { unlessCancelled } from '../cancellation.js';
import type { Crew } from './broker.js';
import { OFFER_EVERY, takeRun } from './take-run.js';
import { takeTable } from './take-table.js';

/** A run mostly waits, for its lock or its tables, and must not keep another job's run from starting. */
const RUNS_AT_ONCE = 100;
/** How many workers may die on one table or one catch-up before it counts as failed. */
const MOST_STALLS = 3;
/** How long Redis gets to take back the jobs of a worker that stops. */
const HAND_BACK_MS = 2000;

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
    start(broker.runs.name, RUNS_AT_ONCE, async (entry, token) => {
      const verdict = await takeRun(entry, crew);
      if (verdict !== 'declined') return verdict === 'done';
      // A move that fails leaves the run to be found as stalled.
      await unlessCancelled(entry.moveToDelayed(Date.now() + OFFER_EVERY, token), signal).catch(() => {});
      throw new broker.bull.DelayedError();
    }).on('failed', (entry, cause) => {
      // The queue gives up a run that one worker after another has died on.
      if (!entry || !cause.message.includes('stalled')) return;
      const job = set.jobs.find(({ name }) => name === entry.name) ?? { name: entry.name };
      const error = toRowcastError(
        cause,
        'SOURCE_FAILED',
        'The run was abandoned, as each worker that took it stopped responding',
      );
      void reporter.failed(job, reporter.presentable(error));
    }),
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
