import { z } from 'zod';
import { localTime, type Period, periodSchema } from '../period/index.js';
import type { Placeholders } from '../placeholders.js';

/** What a run is for. It is settled once, so that every try and every worker has the same. */
export const momentSchema = z.object({
  /** The day of the scheduled time, in the job's zone. */
  date: z.string(),
  period: periodSchema.optional(),
});

export type Moment = z.output<typeof momentSchema>;

export function momentAt(time: number, timeZone = 'UTC', period?: Period): Moment {
  return { date: localTime(time, timeZone).clock.slice(0, 10), period };
}

export function placeholdersOf(job: string | undefined, moment: Moment | undefined): Placeholders {
  return { job: job ?? 'dump', date: moment?.date, period: moment?.period?.name };
}
