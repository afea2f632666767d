import { randomUUID } from 'node:crypto';
import { messageOf } from '../../core/index.js';
import { withTimeout } from '../cancellation.js';
import { checkSmtp, recipientsOf } from '../delivery/index.js';
import { type Job, type JobSource, loadJobs, momentOf, nextRun } from '../jobs/index.js';
import { bindPeriod } from '../period/index.js';
import { openBroker } from '../queue/index.js';
import { checkPresence, sqlFor, taskError, withPlan } from '../run/index.js';
import { withStore } from '../store/index.js';
import { tryOptions } from './try-options.js';

const TIMEOUT = 60_000;
const TIMES_SHOWN = 3;

/** The outcome of trying one connection. */
export interface Finding {
  ok: boolean;
  message: string;
}

export interface JobCheck {
  job: string;
  database: Finding;
  destination: Finding;
  email?: Finding;
  timeZone: string;
  next: { time: Date; period?: string }[];
}

/** Plans a run, and has the database check each of its statements without running it. */
function checkDatabase(job: Job, signal: AbortSignal): Promise<string> {
  return withPlan(job.database, job, signal, async ({ tasks }, { session, catalog }) => {
    const moment = momentOf(job, Date.now());
    checkPresence(tasks, job);
    for (const task of tasks) {
      const { sql, params } = (await bindPeriod(sqlFor(task, session.dialect, job), session, moment.period)).statement;
      // Statements such as `show` and `call` cannot be explained.
      if (!/^[\s(]*(?:select|with)\b/i.test(sql)) continue;
      await session.rows(`explain ${sql}`, params).catch((error: unknown) => {
        throw taskError(task, error);
      });
      await tryOptions({ ...task, moment }, { sql, params }, session, job);
    }
    return `${catalog.database}, ${tasks.length} to dump`;
  });
}

function checkDestination(job: Job): Promise<string> {
  return withStore(job.out, job.s3, async (store) => {
    const probe = `check-${randomUUID()}`;
    await store.lockTarget(probe);
    await store.begin(probe);
    await store.discard(probe);
    return store.locate('');
  });
}

function nextTimes(job: Job, after: number, count: number): JobCheck['next'] {
  const time = count > 0 ? nextRun(job, after) : undefined;
  return time === undefined
    ? []
    : [{ time: new Date(time), period: momentOf(job, time).period?.name }, ...nextTimes(job, time, count - 1)];
}

/** Tries every connection that the jobs need, and works out their next times. */
export async function checkJobs(source: JobSource): Promise<{ redis?: Finding; jobs: JobCheck[] }> {
  const { jobs, redis, secrets } = await loadJobs(source);
  const attempt = (check: (signal: AbortSignal) => Promise<string>): Promise<Finding> =>
    withTimeout(undefined, TIMEOUT, check).then(
      (message) => ({ ok: true, message: secrets.hide(message) }),
      (error: unknown) => ({ ok: false, message: secrets.hide(messageOf(error)) }),
    );
  const checks: JobCheck[] = [];
  for (const job of jobs) {
    const { email } = job;
    checks.push({
      job: job.name,
      database: await attempt((signal) => checkDatabase(job, signal)),
      destination: await attempt(() => checkDestination(job)),
      email:
        email &&
        (await attempt((signal) => checkSmtp(email, signal).then(() => `to ${recipientsOf(email).join(', ')}`))),
      timeZone: job.timeZone,
      next: nextTimes(job, Date.now(), TIMES_SHOWN),
    });
  }
  if (!redis) return { jobs: checks };
  const reached = await attempt(async () => {
    const broker = await openBroker(redis, () => {});
    await broker.runs.getJobSchedulersCount().finally(broker.close);
    return `prefix ${redis.prefix}`;
  });
  return { redis: reached, jobs: checks };
}
