import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Document } from 'yaml';
import {
  describeValue,
  hidePasswords,
  isRecord,
  isUrl,
  loadPackage,
  messageOf,
  RowcastError,
  redactUrl,
  suggest,
  toRowcastError,
} from '../../core/index.js';
import { withTemplates } from '../export-options.js';
import { type Fault, faultText, inspect, type Path, parseOptions } from '../validation.js';
import { type DumpJob, JOB_FILE_VERSION, type Job, type JobFile, jobFileSchema, type RedisSettings } from './job.js';
import { Secrets } from './secrets.js';

/** The path of a YAML or JSON job file, what such a file holds, or just its jobs. */
export type JobSource = string | URL | JobFile | readonly DumpJob[];

export interface JobSet {
  jobs: Job[];
  redis?: RedisSettings;
  secrets: Secrets;
}

/** Where the path's last key stands, or else the nearest thing around it. */
function offsetOf(yaml: typeof import('yaml'), document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    if (yaml.isAlias(node)) node = node.resolve(document);
    const pair = yaml.isMap(node) && node.items.find((item) => String(item.key) === String(key));
    node = pair ? pair.value : yaml.isSeq(node) && node.items[Number(key)];
    const mark = pair ? pair.key : node;
    if (yaml.isNode(mark) && mark.range) offset = mark.range[0];
  }
  return offset;
}

/** Keys that start with `x-` are the user's own, to hold YAML anchors. */
function withoutExtensions(content: unknown): unknown {
  if (!isRecord(content)) return content;
  return Object.fromEntries(Object.entries(content).filter(([key]) => !key.startsWith('x-')));
}

async function readJobFile(file: string, secrets: Secrets): Promise<Omit<JobSet, 'secrets'>> {
  const yaml = await loadPackage('yaml', () => import('yaml'));
  const source = await readFile(file, 'utf8').catch((error: unknown) => {
    // A database's URL may have been given in the file's place.
    const cause = redactUrl(file) === file ? error : hidePasswords(messageOf(error), file);
    throw toRowcastError(cause, 'INVALID_JOB_FILE', 'Could not read the job file');
  });
  const lineCounter = new yaml.LineCounter();
  // The pretty errors quote the lines around a fault, and these may hold a password.
  const document = yaml.parseDocument(source, { lineCounter, merge: true, prettyErrors: false, logLevel: 'error' });
  function refuse(problems: readonly [offset: number, text: string][]): never {
    const lines = problems
      .toSorted(([a], [b]) => a - b)
      .map(([offset, text]) => {
        const { line, col } = lineCounter.linePos(offset);
        return `${file}:${line}:${col}: ${secrets.hide(text)}`;
      });
    throw new RowcastError('INVALID_JOB_FILE', lines.join('\n'));
  }
  const refuseFaults = (faults: readonly Fault[]): never =>
    refuse(faults.map((fault) => [offsetOf(yaml, document, fault.path), faultText(fault, 'The file')]));

  if (document.errors.length > 0) refuse([[document.errors[0].pos[0], `${document.errors[0].message}.`]]);
  yaml.visit(document, {
    Alias(_key, alias) {
      const text = `There is no anchor &${alias.source}. Put quotes around a pattern that starts with *.`;
      if (!alias.resolve(document)) refuse([[alias.range?.[0] ?? 0, text]]);
    },
  });
  const version = document.get('version');
  if (typeof version === 'number' && version > JOB_FILE_VERSION) {
    const message = `is ${version}, and this release reads up to version ${JOB_FILE_VERSION}. Upgrade rowcast`;
    refuseFaults([{ path: ['version'], message }]);
  }
  const unfilled: Fault[] = [];
  const content = secrets.fill(withoutExtensions(document.toJS({ maxAliasCount: 10_000 })), unfilled);
  if (unfilled.length > 0) refuseFaults(unfilled);
  const result = inspect(jobFileSchema, content);
  if ('faults' in result) return refuseFaults(result.faults);

  function beside(path: string, at: Path): string {
    if (/^~[^/\\]+[/\\]/.test(path)) {
      refuseFaults([{ path: at, message: "starts with another user's home folder. Write that path out in full" }]);
    }
    if (/^[a-z][\w+.-]+:/i.test(path))
      return path.replace(/^(sqlite3?:(?:\/\/)?)~(?=\/)/i, (_all, scheme) => scheme + homedir());
    return resolve(
      dirname(file),
      path.replace(/^~(?=$|[/\\])/, () => homedir()),
    );
  }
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
