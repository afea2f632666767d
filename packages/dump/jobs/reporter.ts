import { z } from 'zod';
import { messageOf, RowcastError } from '../../core/index.js';
import { totalsOf } from '../manifest.js';
import type { DumpResult } from '../run/index.js';
import { type DumpEvent, LEVELS } from './events.js';
import type { Job } from './job.js';
import type { Secrets } from './secrets.js';
import { callWebhook, type Notice } from './webhook.js';

export interface JobHooks {
  /** Default: one line of JSON on standard output. */
  log?: (event: DumpEvent) => void;
  onSuccess?: (outcome: DumpResult & { job: string }) => unknown;
  /** Called once for a run, after its last try. */
  onFailure?: (outcome: { job: string; error: RowcastError }) => unknown;
}

/** A queue may hold the run of a job that this process knows only by name. */
type Subject = Job | { name: string; webhook?: undefined };
type Details = Omit<DumpEvent, 'time' | 'level' | 'event'>;

function callback<T>(): z.ZodOptional<z.ZodType<T>> {
  return z.custom<T>((value) => typeof value === 'function', 'must be a function').optional();
}

export const HOOK_SHAPE = {
  log: callback<JobHooks['log']>(),
  onSuccess: callback<JobHooks['onSuccess']>(),
  onFailure: callback<JobHooks['onFailure']>(),
};

/** Tells the log, the hooks and the webhook what happens, without secrets. None of them can fail a run. */
export class Reporter {
  readonly #hooks: JobHooks;
  readonly #secrets: Secrets;
  readonly #stop: AbortSignal;

  constructor(hooks: JobHooks, secrets: Secrets, stop: AbortSignal) {
    this.#stop = stop;
    this.#hooks = hooks;
    this.#secrets = secrets;
  }

  log(name: DumpEvent['event'], details: Details = {}, error?: unknown): DumpEvent {
    const event: DumpEvent = { time: new Date().toISOString(), level: LEVELS[name], event: name, ...details };
    if (error instanceof RowcastError) event.code = error.code;
    if (error !== undefined) event.message = messageOf(error);
    event.message &&= this.#secrets.hide(event.message);
    event.location &&= this.#secrets.hide(event.location);
    const { log = () => console.log(JSON.stringify(event)) } = this.#hooks;
    // A log that fails has nowhere to say so.
    (async () => log(event))().catch(() => {});
    return event;
  }

  async #notify(job: Subject, outcome: 'success' | 'failure', notice: Notice, hook: () => unknown): Promise<void> {
    const calls = [hook, () => job.webhook?.on.includes(outcome) && callWebhook(job.webhook, notice, this.#stop)];
    await Promise.all(
      calls.map((call) => (async () => call())().catch((error) => this.log('hook.failed', { job: job.name }, error))),
    );
  }

  async succeeded(job: Job, result: DumpResult): Promise<void> {
    const { location, manifest, removed, cleanUpError } = result;
    const { run, files } = manifest;
    const warnings: string[] = [];
    const warn = (text: string, table?: string): void => {
      const { message = '' } = this.log('run.warning', { job: job.name, run, table, message: text });
      warnings.push(table === undefined ? message : `${table}: ${message}`);
    };
    for (const note of manifest.snapshot.notes) warn(`The files may not all be from the same moment: ${note}`);
    for (const { message } of manifest.warnings) warn(message);
    for (const file of files) for (const { message } of file.warnings) warn(message, file.table);
    if (cleanUpError) warn(cleanUpError.message);
    const seconds = (Date.parse(manifest.finishedAt) - Date.parse(manifest.startedAt)) / 1000;
    const event = this.log('run.succeeded', { job: job.name, run, location, ...totalsOf(manifest), seconds, removed });
    // The receiver fetches the run from its location, so that is not masked. A destination holds no password.
    const notice = { ...event, location, ...(warnings.length > 0 && { warnings }) };
    await this.#notify(job, 'success', notice, () => this.#hooks.onSuccess?.({ job: job.name, ...result }));
  }

  async failed(job: Subject, error: RowcastError): Promise<void> {
    const event = this.log('run.failed', { job: job.name }, error);
    await this.#notify(job, 'failure', event, () => this.#hooks.onFailure?.({ job: job.name, error }));
  }

  /** The error as others may see it. A cause cannot be cleaned, so it stays only where the message needed no change. */
  presentable(error: unknown): RowcastError {
    const message = this.#secrets.hide(messageOf(error));
    if (!(error instanceof RowcastError)) return new RowcastError('INTERNAL', message);
    return message === error.message ? error : new RowcastError(error.code, message);
  }
}
