import { pause, unlessCancelled } from '../cancellation.js';
import { isTooFarOff, type Job, missedRun, nextRun } from '../jobs/index.js';
import type { Crew } from './broker.js';

const CHECK_EVERY = 60_000;
const KEEP = { removeOnComplete: true, removeOnFail: true };

/** The time that the job's scheduler waits for, if it is the job file's and will fire. */
async function soundTime(job: Job, { broker: { runs } }: Crew): Promise<number | undefined> {
  const { pattern, tz, next } = (await runs.getJobScheduler(job.name)) ?? {};
  if (next === undefined || pattern !== job.schedule || tz !== job.timeZone || isTooFarOff(job, next)) return undefined;
  // Each run queues the following one, so the loss of one would end the schedule.
  if (await runs.getJob(`repeat:${job.name}:${next}`)) return next;
  const later = (await runs.getJobScheduler(job.name))?.next;
  return later === next ? undefined : later;
}

async function register(job: Job, crew: Crew, isStart: boolean): Promise<void> {
  const { broker, reporter } = crew;
  const { runs } = broker;
  let next = await soundTime(job, crew);
  if (next !== undefined && !isStart) return;
  // Replacing a scheduler drops its waiting run, so one that is right is left alone.
  if (next === undefined) {
    if (nextRun(job, Date.now()) === undefined) return;
    const repeat = { pattern: job.schedule, tz: job.timeZone };
    next = (await runs.upsertJobScheduler(job.name, repeat, { name: job.name, opts: KEEP })).opts.prevMillis;
  }
  if (next === undefined) return;
  // A run that is late but still queued is the catch-up.
  const due = next > Date.now() ? await missedRun(job, Date.now(), reporter) : undefined;
  if (due !== undefined) await runs.add(job.name, { due }, { ...KEEP, jobId: `missed-${job.name}-${due}` });
  reporter.log('job.scheduled', { job: job.name, next: new Date(next).toISOString() });
}

/** Makes BullMQ's job schedulers those of the job file, and queues the runs that were missed. */
export async function registerJobs(crew: Crew): Promise<void> {
  const { runs } = crew.broker;
  const jobs = crew.set.jobs.filter((job) => job.schedule !== undefined);
  for (const { key } of await runs.getJobSchedulers()) {
    if (!jobs.some((job) => job.name === key)) await runs.removeJobScheduler(key);
  }
  await Promise.all(jobs.map((job) => register(job, crew, true)));
}

/** Puts the schedulers back if Redis loses them or a process with an older job file changes them, until the signal fires. */
export async function keepRegistered(crew: Crew): Promise<void> {
  const { broker, set, signal } = crew;
  const report = (error: Error): unknown => signal.aborted || broker.onError(error);
  const check = async (): Promise<void> => {
    for (const job of set.jobs) if (job.schedule !== undefined) await register(job, crew, false).catch(report);
  };
  const every = Math.min(CHECK_EVERY, ...set.jobs.map((job) => job.lockTimeout));
  while (!signal.aborted) {
    await pause(every, signal)
      .then(() => unlessCancelled(check(), signal))
      .catch(report);
  }
}
