import type { Scratch } from '../../core/index.js';
import type { Job } from '../../output/index.js';
import type { Spool } from '../cells/index.js';
import type { OpenJob } from './open-job.js';

/** A read waits its turn behind the blocks that are being deflated, so there are few. */
const READ_AHEAD_BYTES = 512 * 1024;

/** One sheet's flushed rows, in a scratch of the job. */
export class RowSpool implements Spool {
  readonly #job: OpenJob;
  readonly #onRecorded: (job: Job, rows: number) => void;
  #scratch: Scratch | undefined;
  #size = 0;
  /** Holds the bytes from `#start` to `#end`. */
  #buffer = Buffer.alloc(0);
  #start = 0;
  #end = 0;

  constructor(job: OpenJob, onRecorded: (job: Job, rows: number) => void) {
    this.#job = job;
    this.#onRecorded = onRecorded;
  }

  append(bytes: Buffer, rows: number, release: () => void): number {
    this.#job.enqueue(async (job) => {
      this.#scratch ??= job.createScratch();
      await this.#scratch.append(bytes);
      release();
      this.#onRecorded(job, rows);
    });
    this.#size += bytes.length;
    return this.#size - bytes.length;
  }

  async read(position: number, length: number): Promise<Buffer> {
    if (position < this.#start || position + length > this.#end) {
      const size = Math.max(length, Math.min(READ_AHEAD_BYTES, this.#size - position));
      if (this.#buffer.length < size) this.#buffer = Buffer.allocUnsafeSlow(size);
      await this.#scratch?.read(this.#buffer.subarray(0, size), position);
      this.#start = position;
      this.#end = position + size;
    }
    return this.#buffer.subarray(position - this.#start, position - this.#start + length);
  }

  close(): void {
    this.#job.enqueue(async () => {
      this.#buffer = Buffer.alloc(0);
      await this.#scratch?.close();
    });
  }
}
