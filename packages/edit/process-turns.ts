import { realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { loadPackage } from '../core/index.js';

const RETRY_MS = 40;
/** After this long without a sign of life, a lock is taken for that of a process that was killed. */
const STALE_MS = 10_000;

/**
 * Waits until no other process appends to the file, and gives the function that lets the next one in. Where no lock
 * can be made, or it is lost, `watchFile` still refuses to replace a file that has changed.
 */
export async function lockFile(path: string, signal: AbortSignal): Promise<() => Promise<void>> {
  const { lock } = await loadPackage('proper-lockfile', () => import('proper-lockfile'));
  const file = await realpath(path).catch(() => path);
  const lockfilePath = join(dirname(file), `.${basename(file)}.lock`);
  for (;;) {
    try {
      const release = await lock(file, { lockfilePath, realpath: false, stale: STALE_MS, onCompromised() {} });
      return () => release().catch(() => {});
    } catch (error) {
      if ((error as { code?: string }).code !== 'ELOCKED') return async () => {};
    }
    await setTimeout(RETRY_MS);
    signal.throwIfAborted();
  }
}
