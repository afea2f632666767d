import type { Report } from '../../export/index.js';
import { type Destination, type FileOptions, type Job, runJob } from '../../output/index.js';

type Outcome = Pick<Report, 'rows' | 'sheets'>;

const SETTLED = Promise.resolve();

/** A job that stays open between a streaming workbook's calls, and does their work in turn. */
export class OpenJob {
  /** Settles once the file is complete, or once all has been cleaned up after a failure. */
  readonly report: Promise<Report>;
  #queue: Promise<Job>;
  /** Whether the job is known to be well and to have no task. Most calls of `idle` come then. */
  #resting = false;
  #finish: (outcome: Outcome) => void = () => {};
  #fail: (error: unknown) => void = () => {};

  /** `onFailure` hears of a failure at once, before the cleaning up. */
  constructor(destination: Destination, options: FileOptions, onFailure: (error: unknown) => void) {
    let start: (job: Job) => void;
    const started = new Promise<Job>((resolve) => {
      start = resolve;
    });
    this.report = runJob(destination, options, async (job) => {
      try {
        return await new Promise<Outcome>((finish, fail) => {
          this.#finish = finish;
          this.#fail = fail;
          const abort = (): void => {
            this.#resting = false;
            fail(job.signal.reason);
          };
          job.signal.addEventListener('abort', abort, { once: true });
          start(job);
        });
      } catch (error) {
        onFailure(error);
        await this.#queue.catch(() => {});
        throw error;
      }
    });
    this.report.catch(onFailure);
    this.#queue = Promise.race([started, this.report.then(() => started)]);
    this.#queue.catch(() => {});
  }

  /** Runs a task after all earlier ones. Its failure is the job's. */
  enqueue(task: (job: Job) => Promise<void>): void {
    this.#resting = false;
    this.#queue = this.#queue.then(async (job) => {
      await job.breathe();
      await task(job);
      return job;
    });
    this.#queue.catch((error) => this.#fail(error));
  }

  /** Waits for every task so far. A failure comes only after the cleaning up. */
  idle(): Promise<void> {
    return this.#resting ? SETTLED : this.#waitForTasks();
  }

  async #waitForTasks(): Promise<void> {
    const queue = this.#queue;
    const job = await queue.catch(() => undefined);
    if (job === undefined || job.signal.aborted) await this.report;
    else this.#resting = queue === this.#queue;
  }

  finish(task: (job: Job) => Promise<Outcome>): Promise<Report> {
    this.enqueue(async (job) => this.#finish(await task(job)));
    return this.report;
  }
}
