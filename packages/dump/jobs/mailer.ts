import pRetry from 'p-retry';
import { RowcastError } from '../../core/index.js';
import { clearUnsent, failureMessage, reportMessage, sendMessage, unsentRuns } from '../delivery/index.js';
import { isPassing } from '../failures.js';
import { type Manifest, readManifest, totalsOf } from '../manifest.js';
import { type Claim, isRunOf, type Moment, momentAt, placeholdersOf } from '../run/index.js';
import { withStore } from '../store/index.js';
import type { Job } from './job.js';
import type { Reporter } from './reporter.js';

const LONGEST_ALARM_DELAY = 10_000;

/** Sends a job's emails for one occasion, and remembers who has which, so that no further try repeats one. */
export class Mailer {
  readonly #job: Job;
  readonly #reporter: Reporter;
  /** By run. */
  readonly #served = new Map<string, Set<string>>();

  constructor(job: Job, reporter: Reporter) {
    this.#job = job;
    this.#reporter = reporter;
  }

  get sendsReports(): boolean {
    return this.#job.email?.on.includes('success') ?? false;
  }

  async #send({ store, signal }: Claim, manifest: Manifest): Promise<void> {
    const { email, name: job, timeZone } = this.#job;
    const { run, period, startedAt, scheduledFor = startedAt } = manifest;
    if (!email) return;
    if (email.skipEmpty && totalsOf(manifest).rows === 0) {
      this.#reporter.log('email.skipped', { job, run, message: 'The run has no rows.' });
      return;
    }
    const served = this.#served.get(run) ?? new Set();
    this.#served.set(run, served);
    const values = placeholdersOf(job, momentAt(Date.parse(scheduledFor), timeZone, period));
    const message = await reportMessage(email, store, manifest, values);
    await sendMessage(email, message, served, signal).catch((error: unknown) => {
      if (!(error instanceof RowcastError) || error.code !== 'DELIVERY_FAILED') throw error;
      throw new RowcastError(error.code, `The run ${run} is complete. ${error.message}`, { cause: error.cause });
    });
    this.#reporter.log('email.sent', { job, run, files: message.attachments?.length });
  }

  /** Sends the newest run, and any that a process which died or was stopped has left unsent. One holds up no other. */
  async sendUnsent(claim: Claim): Promise<void> {
    const { store } = claim;
    const failures: unknown[] = [];
    for (const run of await unsentRuns(store)) {
      if (!isRunOf(this.#job.name, run)) continue;
      try {
        const manifest = await readManifest(store, run);
        if (manifest) await this.#send(claim, manifest);
        await clearUnsent(store, run);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures.find(isPassing) ?? failures[0];
  }

  /** After the last try. A delivery that has been reported as failed is not taken up again by a later run. */
  async giveUp(error: RowcastError, moment: Moment, signal: AbortSignal): Promise<void> {
    const { email, name: job, out, s3, retries, retryDelay } = this.#job;
    if (!email) return;
    try {
      for (const run of this.#served.keys()) await withStore(out, s3, (store) => clearUnsent(store, run));
      const hasReachedSome = [...this.#served.values()].some((served) => served.size > 0);
      if (!email.on.includes('failure') || (error.code === 'DELIVERY_FAILED' && hasReachedSome)) return;
      const message = failureMessage(email, error, placeholdersOf(job, moment));
      const served = new Set<string>();
      await pRetry(() => sendMessage(email, message, served, signal), {
        retries: Math.min(retries, 2),
        minTimeout: Math.min(retryDelay, LONGEST_ALARM_DELAY),
        signal,
        shouldRetry: ({ error: failure }) => isPassing(failure),
      });
      this.#reporter.log('email.sent', { job });
    } catch (failure) {
      this.#reporter.log('email.failed', { job }, failure);
    }
  }
}
