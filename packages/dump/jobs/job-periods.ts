import { RowcastError } from '../../core/index.js';
import { periodBefore, periodNamed, supersededAt } from '../period/index.js';
import { type Moment, momentAt } from '../run/index.js';
import { type Job, nextRun } from './job.js';

/** What a run at this time is for. */
export function momentOf({ period, timeZone }: Job, time: number): Moment {
  return momentAt(time, timeZone, period && periodBefore(period, timeZone, time));
}

export function momentNamed({ name, period, timeZone }: Job, text: string): Moment {
  if (!period) {
    throw new RowcastError('INVALID_OPTION', `The job ${name} has no period. Give it one, such as period: day.`);
  }
  const now = Date.now();
  return momentAt(now, timeZone, periodNamed(period, timeZone, text, now));
}

/** The first scheduled time of each period that is later than the one of `due`, up to `now`. */
export function laterTimes(job: Job, due: number, now: number): number[] {
  const following = (time: number): number => {
    const { period } = momentOf(job, time);
    return (period && nextRun(job, supersededAt(period) - 1)) ?? Infinity;
  };
  const times: number[] = [];
  for (let time = following(due); time <= now; time = following(time)) times.push(time);
  return times;
}
