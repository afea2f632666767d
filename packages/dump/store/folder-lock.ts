import { rmdirSync, rmSync, utimes } from 'node:fs';
import { mkdir, rm, rmdir, stat } from 'node:fs/promises';
import { callbackify } from 'node:util';
import type { LockTarget } from './store.js';

/** A lock folder, whose holder also counts as alive while the pulse file beside it is fresh. */
export function folderLock(path: string): LockTarget {
  const pulse = `${path}.alive`;
  let isOurs = false;

  async function create(_path: string): Promise<void> {
    await mkdir(path);
    isOurs = true;
  }

  async function lastSign(_path: string): Promise<{ mtime: Date }> {
    const { mtime } = await stat(path);
    const beat = isOurs ? undefined : await stat(pulse).catch(() => undefined);
    return { mtime: beat && beat.mtime > mtime ? beat.mtime : mtime };
  }

  async function remove(_path: string): Promise<void> {
    await rmdir(path);
    await rm(pulse, { force: true });
  }

  function removeAtExit(): void {
    rmdirSync(path);
    rmSync(pulse, { force: true });
  }

  return {
    path,
    fs: { mkdir: callbackify(create), utimes, rmdir: callbackify(remove), rmdirSync: removeAtExit },
    stat: lastSign,
    pulse: async () => ({ file: pulse }),
    clearPulse: () => rm(pulse, { force: true }),
  };
}
