import { setMaxListeners } from 'node:events';
import {
  type Duration,
  millisecondsOf,
  optionName,
  RowcastError,
  toRowcastError,
  unlessAborted,
} from '../core/index.js';

/** `setTimeout` fires at once when given more. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** A server may give one shutdown signal to all its exports, and Node warns at the eleventh listener, so they share one. */
const followers = new WeakMap<AbortSignal, Set<() => void>>();

function tellFollowers(event: Event): void {
  for (const follower of followers.get(event.target as AbortSignal) ?? []) follower();
}

function follow(signal: AbortSignal, follower: () => void): () => void {
  const all = followers.get(signal) ?? new Set();
  followers.set(signal, all.add(follower));
  signal.addEventListener('abort', tellFollowers);
  return () => {
    all.delete(follower);
    if (all.size === 0) signal.removeEventListener('abort', tellFollowers);
  };
}

/** Holds a job's first failure, from wherever it came, as the reason of `signal`. */
export class Cancellation {
  readonly #controller = new AbortController();
  readonly signal: AbortSignal = this.#controller.signal;
  #timer: NodeJS.Timeout | undefined;
  #unfollow: (() => void) | undefined;

  constructor() {
    setMaxListeners(0, this.signal);
  }

  /** Gives the failure that counts: this one, unless there was one before. */
  readonly fail = (error: unknown): RowcastError => {
    this.#controller.abort(toRowcastError(error, 'INTERNAL', 'The export failed'));
    return this.signal.reason;
  };

  watch(signal: AbortSignal | undefined, limit: Duration = Infinity): void {
    if (signal) {
      const abort = (): unknown => this.fail(toRowcastError(signal.reason, 'ABORTED', 'The export was cancelled'));
      if (signal.aborted) abort();
      else this.#unfollow = follow(signal, abort);
    }
    const timeout = millisecondsOf(limit);
    if (timeout > LONGEST_TIMER) return;
    this.#timer = setTimeout(() => {
      const message = `The export took longer than its timeout of ${timeout} ms. Raise ${optionName('timeout')}, or export less.`;
      this.fail(new RowcastError('TIMEOUT', message, { cause: new DOMException(message, 'TimeoutError') }));
    }, timeout);
  }

  /** Waits for work that may never settle, such as a write to a stalled stream, but not beyond a failure. */
  race<T>(work: Promise<T>): Promise<T> {
    return unlessAborted(work, this.signal, () => this.signal.reason);
  }

  release(): void {
    clearTimeout(this.#timer);
    this.#unfollow?.();
  }
}
