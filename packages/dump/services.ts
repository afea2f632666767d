import { setMaxListeners } from 'node:events';
import { inCode, RowcastError, toRowcastError } from '../core/index.js';
import {
  followSchedule,
  HOOK_SHAPE,
  type Job,
  type JobHooks,
  type JobSource,
  jobNamed,
  loadJobs,
  Reporter,
  runJob,
} from './jobs/index.js';
import { keepRegistered, openBroker, registerJobs, work } from './queue/index.js';
import type { DumpResult } from './run/index.js';
import { parseOptions, signalSchema, strictObject, text, wholeNumber } from './validation.js';

export interface JobOptions extends JobHooks {
  /** Cancels a single run, or stops a scheduler or worker. */
  signal?: AbortSignal;
}

export interface RunOptions extends JobOptions {
  /** Runs a past period, such as `2024-03-31`, in place of the last whole one. */
  period?: string;
}

export interface ServiceOptions extends JobOptions {
  /** How many tables this process writes at once. Default with Redis: 2. Without Redis, it limits each run. */
  concurrency?: number;
}

/** A scheduler or worker that is running. */
export interface DumpService {
  /** Cancels what is under way, cleans up after it, and closes the connections that rowcast opened. */
  stop(): Promise<void>;
}

const JOB_SHAPE = { ...HOOK_SHAPE, signal: signalSchema };
const serviceSchema = strictObject({ ...JOB_SHAPE, concurrency: wholeNumber(1).optional() });
const TABLES_AT_ONCE = 2;

/** As on a queue, the lower of the job's limit and the process's holds. */
function limited(job: Job, most: number | undefined): Job {
  return most === undefined ? job : { ...job, concurrency: Math.min(job.concurrency ?? most, most) };
}

async function startService(
  role: 'scheduler' | 'worker',
  source: JobSource,
  options: ServiceOptions,
): Promise<DumpService> {
  const { signal: outer, concurrency, ...hooks } = parseOptions(serviceSchema, options);
  const set = await loadJobs(source);
  const scheduled = set.jobs.filter((job) => job.schedule !== undefined);
  if (role === 'worker' && !set.redis) {
    throw new RowcastError(
      'INVALID_JOB_FILE',
      'A worker takes its work from Redis. Add redis, with its URL, to the jobs.',
    );
  }
  if (role === 'scheduler' && scheduled.length === 0) {
    throw new RowcastError(
      'INVALID_JOB_FILE',
      `No job has a schedule. Add one, or run a job once with ${inCode('runDumpJob', '--once')}.`,
    );
  }
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const reporter = new Reporter(hooks, set.secrets, signal);
  const began = performance.now();
  const startedAt = (): number => Date.now() - (performance.now() - began);

  const broker = set.redis && (await openBroker(set.redis, (error) => reporter.log('queue.error', {}, error)));
  const crew = broker && { broker, set, reporter, signal, startedAt };
  if (crew && role === 'scheduler') {
    await registerJobs(crew).catch(async (error: unknown) => {
      await crew.broker.close();
      throw reporter.presentable(toRowcastError(error, 'CONNECTION_FAILED', 'Redis refused the schedule'));
    });
  }
  reporter.log(`${role}.started`);
  if (!crew && concurrency !== undefined) {
    const message = `Without redis, ${inCode('the concurrency option', '--concurrency')} limits each run to ${concurrency} tables at once, not the whole process. Set concurrency on the jobs instead.`;
    reporter.log('run.warning', { message });
  }
  const loops = crew
    ? [work(crew, concurrency ?? TABLES_AT_ONCE), role === 'scheduler' && keepRegistered(crew)]
    : scheduled.map((job) => followSchedule(limited(job, concurrency), reporter, signal));

  let stopped: Promise<void> | undefined;
  function stop(): Promise<void> {
    outer?.removeEventListener('abort', stop);
    controller.abort(new RowcastError('ABORTED', `The ${role} was stopped.`));
    stopped ??= Promise.all(loops).then(async () => {
      await broker?.close();
      reporter.log(`${role}.stopped`);
    });
    return stopped;
  }
  outer?.addEventListener('abort', stop);
  if (outer?.aborted) await stop();
  return { stop };
}

/**
 * Runs each job at its times until it is stopped. Any number of processes may do so for the same jobs, and each time
 * gets one run. With `redis`, the schedule lives on BullMQ, and this process is one of the workers.
 *
 * @example
 * const scheduler = await scheduleDumps([{ name: 'nightly', database: db, out: 'dumps', schedule: '30 2 * * *' }]);
 * process.on('SIGTERM', () => scheduler.stop());
 */
export function scheduleDumps(jobs: JobSource, options: ServiceOptions = {}): Promise<DumpService> {
  return startService('scheduler', jobs, options);
}

/** Takes runs and tables from the Redis queue that `scheduleDumps` fills. It needs the same jobs. */
export function startDumpWorker(jobs: JobSource, options: ServiceOptions = {}): Promise<DumpService> {
  return startService('worker', jobs, options);
}

/** Runs one job now, in this process, with its lock, retries, log, hooks and webhook. */
export async function runDumpJob(jobs: JobSource, name: string, options: RunOptions = {}): Promise<DumpResult> {
  const {
    signal = new AbortController().signal,
    period,
    ...hooks
  } = parseOptions(strictObject({ ...JOB_SHAPE, period: text.optional() }), options);
  const set = await loadJobs(jobs);
  const outcome = await runJob(jobNamed(set, name), {
    reporter: new Reporter(hooks, set.secrets, signal),
    signal,
    period,
  });
  if (outcome.kind === 'succeeded') return outcome.result;
  throw outcome.kind === 'covered' ? new RowcastError('INTERNAL', 'A run without a time was skipped.') : outcome.error;
}
