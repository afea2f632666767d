import { z } from 'zod';
import { messageOf } from '../../core/index.js';
import { type Database, isDatabase } from '../database/index.js';
import { type Email, emailSchema } from '../delivery/index.js';
import { type Duration, duration } from '../duration.js';
import { checkFormat, DUMP_SHAPE, type DumpOptions, nameSchema } from '../options.js';
import { PERIOD_UNITS, type PeriodUnit } from '../period/index.js';
import { httpUrl, schemeOf } from '../store/index.js';
import { strictObject, text, wholeNumber } from '../validation.js';
import { nextTime } from './cron.js';

export const JOB_FILE_VERSION = 1;

export interface Webhook {
  url: string;
  /** Default: both. */
  on?: readonly ('success' | 'failure')[];
  headers?: Readonly<Record<string, string>>;
}

export interface DumpJob extends Omit<DumpOptions, 'name' | 'signal' | 'timeout'> {
  name: string;
  database: Database;
  /** A folder or `s3://bucket/prefix`. */
  out: string;
  /** A cron pattern, with an optional first field for seconds. Without one the job runs only when asked. */
  schedule?: string;
  /** Of the schedule and the period. Default: UTC. */
  timeZone?: string;
  /** The last whole one before the scheduled time is bound to `:periodStart` and `:periodEnd` in the job's SQL. */
  period?: PeriodUnit;
  /** Make up for runs that were missed while no scheduler ran: once, or once for each period. Default: true. */
  catchUp?: boolean;
  /** For each try. Default: 12 hours. */
  timeout?: Duration;
  /** How many more tries a passing failure gets. Default: 3. */
  retries?: number;
  /** The wait before the first retry, which then doubles. Default: 10 seconds. */
  retryDelay?: Duration;
  /** How long after its time a run may finish before the job is overdue. Default: 1 hour. */
  grace?: Duration;
  webhook?: string | Webhook;
  /** Needs the package nodemailer. */
  email?: Email;
}

/** What a job file holds. */
export interface JobFile {
  version?: 1;
  /** Runs the jobs on BullMQ. Job files that share a server need different prefixes. */
  redis?: string | { url: string; prefix?: string };
  jobs: readonly DumpJob[];
}

const urlOrObject = (value: unknown): unknown => (typeof value === 'string' ? { url: value } : value);

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

function checkSchedule(pattern: string, context: z.RefinementCtx): void {
  try {
    // croner would take a text with a colon for a single date.
    if (pattern.includes(':')) throw new Error('it has a colon');
    if (nextTime(pattern, 'UTC', Date.now()) === undefined) context.addIssue('never matches a time in the future');
  } catch (error) {
    context.addIssue(`is not a cron pattern such as "30 2 * * *": ${messageOf(error).replace('CronPattern: ', '')}`);
  }
}

const webhookSchema = strictObject({
  url: httpUrl,
  on: z.array(z.enum(['success', 'failure'])).default(['success', 'failure']),
  headers: z.record(z.string(), z.string().regex(/^[\t -~]*$/, 'must be one line of ASCII text')).default({}),
});

const jobSchema = strictObject({
  ...DUMP_SHAPE,
  name: nameSchema,
  database: z.custom<Database>(isDatabase, {
    error: ({ input }) =>
      input === undefined ? undefined : 'must be a database URL, an SQLite path or a knex instance',
  }),
  out: text.refine((out) => /^(?:s3|file)$/.test(schemeOf(out) ?? 'file'), 'must be a folder or s3://bucket/prefix'),
  schedule: text.superRefine(checkSchedule).optional(),
  timeZone: text.refine(isTimeZone, 'must be a time zone such as Europe/Berlin or UTC').default('UTC'),
  period: z.enum(PERIOD_UNITS).optional(),
  catchUp: z.boolean().default(true),
  timeout: duration('1ms').prefault('12h'),
  retries: wholeNumber(0).default(3),
  retryDelay: duration('0s').prefault('10s'),
  grace: duration('0s').prefault('1h'),
  webhook: z.preprocess(urlOrObject, webhookSchema).optional(),
  email: emailSchema.optional(),
})
  .superRefine(checkFormat)
  .superRefine(({ email, period }, context) => {
    for (const key of ['subject', 'text'] as const) {
      if (period || !email?.[key]?.includes('{period}')) continue;
      context.addIssue({
        code: 'custom',
        path: ['email', key],
        message: 'has {period}, which needs a job with a period',
      });
    }
  });

function checkNames(jobs: readonly { name: string }[], context: z.RefinementCtx): void {
  const names = jobs.map((job) => job.name.toLowerCase());
  for (const [index, name] of names.entries()) {
    if (names.indexOf(name) === index) continue;
    context.addIssue({
      code: 'custom',
      path: [index, 'name'],
      message: `is already the name of jobs[${names.indexOf(name)}]`,
    });
  }
}

const redisSchema = strictObject({
  url: z.url({ protocol: /^rediss?$/, error: 'must be a redis:// or rediss:// address' }),
  prefix: text.default('rowcast'),
});

export const jobFileSchema = strictObject({
  version: z.literal(JOB_FILE_VERSION, `must be ${JOB_FILE_VERSION}`).optional(),
  redis: z.preprocess(urlOrObject, redisSchema).optional(),
  jobs: z.array(jobSchema).min(1).superRefine(checkNames),
});

/** A checked job, with its defaults. */
export type Job = z.output<typeof jobSchema>;
export type RedisSettings = z.output<typeof redisSchema>;

export function nextRun({ schedule, timeZone }: Job, after: number): number | undefined {
  return schedule === undefined ? undefined : nextTime(schedule, timeZone, after);
}
