import { unlessAborted } from '../../../packages/core/index.js';
import { within } from './waiting.js';

/** How long a failed export waits for a statement that is still at work. */
const GRACE_MS = 1000;

export interface SteppedRead {
  /** Runs one call of the driver's, and gives up on it when the signal fires. */
  step<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Closes once, however often it is called. */
  stop(): Promise<void>;
  /** For the reader's `finally`. */
  end(): Promise<void>;
}

/** For a driver that works in a thread of its own. `close` gets the end of the call that is under way, and must wait for it. */
export function steppedRead(signal: AbortSignal, close: (idle: Promise<unknown>) => Promise<void>): SteppedRead {
  let working: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;
  const stop = (): Promise<void> => {
    closing ??= close(working.catch(() => {}));
    return closing;
  };
  signal.addEventListener('abort', stop);
  return {
    stop,
    step(work) {
      signal.throwIfAborted();
      const promise = work();
      working = promise;
      return unlessAborted(promise, signal, () => signal.reason);
    },
    async end() {
      signal.removeEventListener('abort', stop);
      await within(GRACE_MS, stop());
    },
  };
}
