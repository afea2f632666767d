import { Session } from '../../../adapters/databases/shared/index.js';
import { cancellable, throwIfCancelled, withTimeout } from '../cancellation.js';
import { type Database, type OpenSession, openSession } from '../database/index.js';
import type { ManifestFile } from '../manifest.js';
import type { Task } from './task.js';
import { type OpenRun, writeTask } from './write-file.js';

/** Writes a task's file under an exported snapshot. Gives `undefined` if only the snapshot's holder can. */
export type Delegate = (
  run: OpenRun,
  snapshot: string,
  task: Task,
  signal: AbortSignal,
) => Promise<ManifestFile | undefined>;

/** How many tables a run has on the queue at a time, unless it says otherwise. */
const QUEUED_AT_ONCE = 16;

/** A transaction pooler lets a client in, and then keeps its first statement waiting until a connection is free. */
const JOIN_MS = 5000;
/** How long a connection that may be waiting like that gets to end its transaction. */
const DISMISSAL_MS = 500;

/** Whether the session joined the snapshot before `wanted` fired. If not, it is good only for closing. */
async function join(
  run: OpenRun,
  { session, engine }: OpenSession,
  snapshot: string,
  wanted: AbortSignal,
): Promise<boolean> {
  try {
    await engine.sharing?.join(new Session(session.reader, session.client, wanted), snapshot, run.settings);
    return engine.sharing !== undefined;
  } catch (error) {
    if (wanted.aborted) return false;
    throw error;
  }
}

async function writeJoined(
  run: OpenRun,
  { session, engine }: OpenSession,
  task: Task,
): Promise<ManifestFile | undefined> {
  try {
    return await writeTask(run, session, task);
  } catch (error) {
    if (engine.sharing?.isLockedOut(error)) return undefined;
    throw error;
  }
}

/** What a `Delegate` does, on a connection of this process. The caller ends the transaction. */
export async function writeInSnapshot(
  run: OpenRun,
  opened: OpenSession,
  snapshot: string,
  task: Task,
): Promise<ManifestFile | undefined> {
  const { signal } = opened.session;
  const isJoined = await withTimeout(signal, JOIN_MS, (wanted) => join(run, opened, snapshot, wanted));
  throwIfCancelled(signal);
  return isJoined ? writeJoined(run, opened, task) : undefined;
}

/** Writes every task's file from `holder`'s snapshot: on more connections or through `delegate`, where that is possible. */
export function writeTasks(
  run: OpenRun,
  tasks: readonly Task[],
  from: { database: Database; holder: OpenSession; delegate?: Delegate },
): Promise<ManifestFile[]> {
  const { database } = from;
  const { session: holder, engine } = from.holder;
  const sharing = run.settings.archive ? undefined : engine.sharing;
  const delegate = sharing ? from.delegate : undefined;
  const width = sharing ? Math.min(run.settings.concurrency ?? (delegate ? QUEUED_AT_ONCE : 1), tasks.length) : 1;

  return cancellable(holder.signal, async (signal, cancel) => {
    const own = new Session(holder.reader, holder.client, signal);
    const snapshot = sharing && (delegate || width > 1) ? await sharing.share(own) : '';
    const files = new Map<Task, ManifestFile | undefined>();
    const waiting = [...tasks].reverse();

    async function drain(write: (task: Task) => Promise<ManifestFile | undefined>): Promise<void> {
      for (let task = waiting.pop(); task && !signal.aborted; task = waiting.pop()) files.set(task, await write(task));
    }

    /** The pool may be small or busy, so a connection that does not come is done without, and has no task until it does. */
    async function help(wanted: AbortSignal): Promise<void> {
      const opened = await openSession(database, signal, wanted).catch(() => undefined);
      if (!opened) return;
      let isJoined = true;
      try {
        while (waiting.length > 0 && !signal.aborted) {
          isJoined = await join(run, opened, snapshot, wanted).catch(() => false);
          const task = isJoined && waiting.pop();
          if (!task) break;
          files.set(task, await writeJoined(run, opened, task));
          await opened.session.execute('rollback');
        }
      } catch (error) {
        cancel(error);
      }
      await opened.close(isJoined ? undefined : DISMISSAL_MS);
    }

    await cancellable(signal, async (wanted, dismiss) => {
      const lanes = Array.from({ length: width }, (_, index) => {
        if (delegate) return drain((task) => delegate(run, snapshot, task, signal));
        return index > 0 ? help(wanted) : drain((task) => writeTask(run, own, task)).then(dismiss);
      });
      await Promise.all(lanes.map((lane) => lane.catch(cancel)));
    });
    const written: ManifestFile[] = [];
    for (const task of tasks) written.push(files.get(task) ?? (await writeTask(run, own, task)));
    return written;
  });
}
