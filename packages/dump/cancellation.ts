import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { optionName, RowcastError, unlessAborted } from '../core/index.js';

/** Why `signal` fired, as our own error. */
export function reasonOf(signal: AbortSignal): RowcastError {
  if (signal.reason instanceof RowcastError) return signal.reason;
  return new RowcastError('ABORTED', 'The dump was cancelled.', { cause: signal.reason });
}

export function throwIfCancelled(signal: AbortSignal): void {
  if (signal.aborted) throw reasonOf(signal);
}

export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await setTimeout(milliseconds, undefined, { signal }).catch(() => throwIfCancelled(signal));
}

/** Stops waiting for work that cannot itself be cancelled. */
export function unlessCancelled<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return unlessAborted(work, signal, () => reasonOf(signal));
}

/**
 * Gives `body` a signal that fires with `parent`, or when it calls `cancel`. Whatever then fails, the error is the
 * reason for cancelling. (`AbortSignal.any` would leak a little on a parent that lives as long as a scheduler.)
 */
export async function cancellable<T>(
  parent: AbortSignal | undefined,
  body: (signal: AbortSignal, cancel: (reason: unknown) => void) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const follow = (): void => controller.abort(parent && reasonOf(parent));
  setMaxListeners(0, controller.signal);
  if (parent?.aborted) follow();
  parent?.addEventListener('abort', follow);
  try {
    throwIfCancelled(controller.signal);
    return await body(controller.signal, (reason) => controller.abort(reason));
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    parent?.removeEventListener('abort', follow);
  }
}

export function withTimeout<T>(
  parent: AbortSignal | undefined,
  timeout: number | undefined,
  body: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return cancellable(parent, async (signal, cancel) => {
    const message = `The dump took longer than its timeout of ${timeout} ms. Raise ${optionName('timeout')}, or dump less.`;
    const timer = timeout && globalThis.setTimeout(() => cancel(new RowcastError('TIMEOUT', message)), timeout);
    try {
      return await body(signal);
    } finally {
      clearTimeout(timer);
    }
  });
}
