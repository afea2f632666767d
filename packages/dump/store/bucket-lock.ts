import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { callbackify } from 'node:util';
import type { BucketClient, BucketEntry } from './bucket-client.js';
import type { LockTarget } from './store.js';

/** A listing gives whole seconds, rounded down. */
const TIME_STEP = 1000;

function failure(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/**
 * The lock folder that proper-lockfile expects, made of objects. Not every server honours conditional writes, so each
 * contender writes a claim of its own, and holds the lock only if a listing then shows no other.
 */
export function bucketLock(bucket: BucketClient, name: string): LockTarget {
  const prefix = `${name}.`;
  const claim = randomUUID();
  const pulse = `${prefix}${claim}.alive`;
  let touched: Date | undefined;
  let rivals: BucketEntry[] = [];

  const claims = (): Promise<BucketEntry[]> => bucket.list(prefix, true);

  async function isHeld(): Promise<boolean> {
    return (await claims()).some((entry) => entry.name === claim);
  }

  async function mkdir(_path: string): Promise<void> {
    while ((await claims()).length === 0) {
      await bucket.put(prefix + claim, '');
      if ((await claims()).every((entry) => entry.name === claim)) {
        touched = new Date();
        return;
      }
      await bucket.delete(prefix + claim);
      await setTimeout(Math.random() * 250);
    }
    throw failure('EEXIST');
  }

  async function stat(_path: string): Promise<{ mtime: Date }> {
    if (touched) {
      if (await isHeld()) return { mtime: touched };
      throw failure('ENOENT');
    }
    rivals = await claims();
    if (rivals.length === 0) throw failure('ENOENT');
    return { mtime: new Date(Math.max(...rivals.map((entry) => Number(entry.modified))) + TIME_STEP) };
  }

  let renewal: Promise<void> = Promise.resolve();
  async function utimes(_path: string, _accessed: Date, modified: Date): Promise<void> {
    if (!touched) return;
    renewal = bucket.put(prefix + claim, '');
    await renewal;
    touched &&= modified;
  }

  /** Lets go of this process's claim, or removes those that were found to be stale. */
  async function rmdir(_path: string): Promise<void> {
    const names = touched ? [claim] : rivals.map((entry) => entry.name);
    touched = undefined;
    await renewal.catch(() => {});
    for (const stale of names) await bucket.delete(prefix + stale);
  }

  return {
    // proper-lockfile keeps its locks by path, and this object is for one contender.
    path: `${bucket.locate(name)}/${claim}`,
    fs: { mkdir: callbackify(mkdir), utimes: callbackify(utimes), rmdir: callbackify(rmdir) },
    stat,
    isHeld,
    // To others it is one more claim. It cannot bring back this process's own, once that has been removed as stale.
    pulse: () => bucket.signPut(pulse),
    clearPulse: () => bucket.delete(pulse),
  };
}
