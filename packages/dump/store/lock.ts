import { callbackify } from 'node:util';
import { loadPackage, optionName, RowcastError } from '../../core/index.js';
import { cancellable, pause, throwIfCancelled } from '../cancellation.js';
import { keepAlive } from './keep-alive.js';
import { type LockTarget, type Store, storeError } from './store.js';

export interface LockRequest {
  job: string | undefined;
  /** The milliseconds after which a lock that nobody renews is free. */
  timeout: number;
  /** For how many milliseconds the process may be blocked, such as by SQLite, and still count as alive. */
  longestBlock?: number;
  signal: AbortSignal | undefined;
}

/** A lock's time may be ahead by a second, where the store keeps only seconds. */
const MARGIN = 2000;
const POLL = 250;

/** A lock that was left while a clock was ahead would last until that date. It expires once it stops changing. */
function expiring({ stat }: LockTarget, timeout: number): LockTarget['stat'] {
  let last = { time: 0, seenAt: 0 };
  return async (path) => {
    const { mtime } = await stat(path);
    if (last.time !== mtime.getTime()) last = { time: mtime.getTime(), seenAt: performance.now() };
    const isAbandoned = last.time > Date.now() + MARGIN && performance.now() - last.seenAt > timeout;
    return { mtime: isAbandoned ? new Date(0) : mtime };
  };
}

/**
 * Runs `body` as the only holder of a job's lock. It waits for as long as a dead holder's lock can last, and then
 * throws `JOB_RUNNING`. If the lock is lost, `signal` fires; `confirm` checks it before a step that cannot be undone.
 */
export async function withLock<T>(
  store: Store,
  request: LockRequest,
  body: (signal: AbortSignal, confirm: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const { lock } = await loadPackage('proper-lockfile', () => import('proper-lockfile'));
  const name = request.job === undefined ? '.rowcast.lock' : `.rowcast-${request.job}.lock`;
  const target = await store.lockTarget(name);
  const { path, isHeld } = target;
  const fs = { ...target.fs, stat: callbackify(expiring(target, request.timeout)) };

  return cancellable(request.signal, async (signal, cancel) => {
    const lose = (cause?: Error): void => {
      const message = `The lock ${store.locate(name)} was lost, as it was not renewed in time. If the process can be paused for this long, raise ${optionName('lockTimeout')}.`;
      cancel(new RowcastError('DESTINATION_FAILED', message, { cause }));
    };
    const options = { lockfilePath: path, realpath: false, stale: request.timeout, update: request.timeout / 4 };
    const deadline = performance.now() + request.timeout + MARGIN;
    let release: (() => Promise<void>) | undefined;
    while (!release) {
      const isLastTry = performance.now() > deadline;
      try {
        release = await lock(path, { ...options, fs, onCompromised: lose });
      } catch (error) {
        if ((error as { code?: unknown }).code !== 'ELOCKED')
          throw storeError(error, `Could not lock ${store.locate('')}`);
        if (isLastTry)
          throw new RowcastError(
            'JOB_RUNNING',
            `Another run holds the lock ${store.locate(name)}. Wait for it to end.`,
          );
        await pause(POLL, signal);
      }
    }
    const letDie = await keepAlive(target, request.timeout, request.longestBlock);
    try {
      return await body(signal, async () => {
        if (isHeld && !(await isHeld())) lose();
        throwIfCancelled(signal);
      });
    } finally {
      await letDie();
      // A lock that cannot be released expires.
      await release().catch(() => {});
    }
  });
}
