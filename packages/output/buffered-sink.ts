import { ByteBuffer, type ByteSink } from '../core/index.js';
import type { Cancellation } from './cancellation.js';

/** The most that is passed on at once, which bounds both buffers. */
export const BLOCK_BYTES = 256 * 1024;

/** Gathers small writes, and passes one buffer on while the caller fills the other. */
export class BufferedSink implements ByteSink {
  /** All bytes taken so far. */
  size = 0;
  readonly #next: ByteSink;
  readonly #threshold: number;
  readonly #cancellation: Cancellation;
  #filling = new ByteBuffer();
  #spare = new ByteBuffer();
  #sending: Promise<unknown> | undefined;

  /** Nothing is passed on before `threshold` bytes are at hand. */
  constructor(next: ByteSink, threshold: number, cancellation: Cancellation) {
    this.#next = next;
    this.#threshold = threshold;
    this.#cancellation = cancellation;
  }

  async write(chunk: Uint8Array): Promise<void> {
    this.#cancellation.signal.throwIfAborted();
    for (let start = 0; start < chunk.length; ) {
      const end = Math.min(chunk.length, start + BLOCK_BYTES - this.#filling.length);
      this.#filling.copy(chunk, start, end);
      this.size += end - start;
      start = end;
      if (this.#filling.length >= this.#threshold) await this.#send();
    }
  }

  /** Settles when the next sink has taken everything. */
  async flush(): Promise<void> {
    await this.#send();
    await this.#send();
  }

  /** Frees its buffers, after a `flush` that went well. */
  release(): void {
    this.#filling.release();
    this.#spare.release();
  }

  /** Waits for the write under way, and starts the next. */
  async #send(): Promise<void> {
    while (this.#sending) await this.#sending;
    this.#cancellation.signal.throwIfAborted();
    if (this.#filling.length === 0) return;
    const block = this.#filling.view();
    [this.#filling, this.#spare] = [this.#spare, this.#filling];
    this.#filling.length = 0;
    this.#sending = this.#cancellation
      .race(this.#next.write(block))
      .catch(this.#cancellation.fail)
      .then(() => {
        this.#sending = undefined;
      });
  }
}
