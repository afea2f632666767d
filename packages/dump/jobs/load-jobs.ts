import { fileURLToPath } from 'node:url';
import { describeValue, isRecord, isUrl, RowcastError, redactUrl, suggest } from '../../core/index.js';
import { withTemplates } from '../export-options.js';
import { readSettingsFile } from '../settings-files/index.js';
import { type Fault, inspect, parseOptions } from '../validation.js';
import { type DumpJob, JOB_FILE_VERSION, type Job, type JobFile, jobFileSchema, type RedisSettings } from './job.js';
import { Secrets } from './secrets.js';

/** The path of a YAML or JSON job file, what such a file holds, or just its jobs. */
export type JobSource = string | URL | JobFile | readonly DumpJob[];

export interface JobSet {
  jobs: Job[];
  redis?: RedisSettings;
  secrets: Secrets;
}

async function readJobFile(file: string, secrets: Secrets): Promise<Omit<JobSet, 'secrets'>> {
  const read = await readSettingsFile(file, 'job file', 'INVALID_JOB_FILE', (text) => secrets.hide(text));
  const { beside } = read;
  const version = isRecord(read.content) ? read.content.version : undefined;
  if (typeof version === 'number' && version > JOB_FILE_VERSION) {
    const message = `is ${version}, and this release reads up to version ${JOB_FILE_VERSION}. Upgrade rowcast`;
    read.refuse([{ path: ['version'], message }]);
  }
  const unfilled: Fault[] = [];
  const content = secrets.fill(read.content, unfilled);
  if (unfilled.length > 0) read.refuse(unfilled);
  const result = inspect(jobFileSchema, content);
  if ('faults' in result) return read.refuse(result.faults);

  const jobs = result.value.jobs.map((job, index) => ({
    ...withTemplates(job, (path) => beside(path, ['jobs', index])),
    out: beside(job.out, ['jobs', index, 'out']),
    database: beside(String(job.database), ['jobs', index, 'database']),
  }));
  return { jobs, redis: result.value.redis };
}

export async function loadJobs(source: JobSource): Promise<JobSet> {
  const secrets = new Secrets();
  const { jobs, redis } =
    typeof source === 'string' || isUrl(source)
      ? await readJobFile(isUrl(source) ? fileURLToPath(source) : source, secrets)
      : parseOptions(jobFileSchema, Array.isArray(source) ? { jobs: source } : source);
  secrets.learn(jobs, redis);
  return { jobs, redis, secrets };
}

export function jobNamed({ jobs }: JobSet, name: string): Job {
  const job = jobs.find((candidate) => candidate.name === name);
  if (job) return job;
  const names = jobs.map((candidate) => candidate.name);
  throw new RowcastError(
    'INVALID_OPTION',
    `There is no job ${describeValue(redactUrl(String(name)))}.${suggest(String(name), names)}`,
  );
}
