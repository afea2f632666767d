import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { optionName, RowcastError } from '../core/index.js';
import type { Job } from '../output/index.js';

/** By path, when the last append that has been started will be over. */
const lastTurns = new Map<string, Promise<unknown>>();

/** Two appends to one file would both copy the same old one, so within a process they take turns. */
export function inTurn<Result>(
  path: string,
  run: (turn: (job: Job) => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const key = resolve(path);
  const before = lastTurns.get(key);
  const result = run(async ({ signal }) => {
    if (before && !signal.aborted) await Promise.race([before, once(signal, 'abort')]);
    signal.throwIfAborted();
  });
  const over: Promise<unknown> = Promise.allSettled([before, result]).then(
    () => lastTurns.get(key) === over && lastTurns.delete(key),
  );
  lastTurns.set(key, over);
  return result;
}

async function versionOf(path: string): Promise<string | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (stats && !stats.isFile())
    throw new RowcastError(
      'INVALID_OPTION',
      `${optionName('append')} needs a regular file, and ${path} is not one. Use ${optionName('template')} to write to a pipe or a device.`,
    );
  return stats?.size ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : undefined;
}

/** Says whether there is a file to add to, and fails the job if another program saves it in the meantime. */
export async function watchFile(job: Job, path: string): Promise<boolean> {
  const version = await versionOf(path);
  job.defer(async () => {
    if ((await versionOf(path)) === version) return;
    throw new RowcastError(
      'FILE_LOCKED',
      `Another program changed ${path} during the export. The file is left as that program saved it. Try again.`,
    );
  });
  return version !== undefined;
}
