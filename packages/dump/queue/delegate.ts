import { randomUUID } from 'node:crypto';
import { RowcastError, toRowcastError } from '../../core/index.js';
import { pause, unlessCancelled } from '../cancellation.js';
import { LASTING_CAUSE } from '../failures.js';
import type { Job } from '../jobs/index.js';
import type { Delegate } from '../run/index.js';
import type { Broker } from './broker.js';
import { fingerprintOf, type TableOrder, type TableReply } from './messages.js';

const LONGEST_POLL = 500;
/** For replies that nobody collects, because the snapshot's holder has died. */
const KEEP = { age: 3600 };

/** Polls rather than listens, since an event is missed when the connection drops or Redis loses its data. */
async function askWorkers({ tables }: Broker, order: TableOrder, signal: AbortSignal): Promise<TableReply> {
  // Redis's own numbers would start again if it lost its data, and then name another table's job.
  const id = randomUUID();
  await tables.add(order.task.label, order, { jobId: id, removeOnComplete: KEEP, removeOnFail: KEEP });
  try {
    for (let delay = 10; ; delay = Math.min(delay * 1.5, LONGEST_POLL)) {
      await pause(delay, signal);
      const entry = await tables.getJob(id);
      if (entry && !entry.finishedOn) continue;
      if (entry?.returnvalue) return entry.returnvalue;
      throw new Error(entry?.failedReason ?? 'its job is no longer in Redis');
    }
  } finally {
    tables.remove(id).catch(() => {});
  }
}

/** Has each table written by whichever worker takes it. */
export function delegateToQueue(broker: Broker, job: Job, due: number): Delegate {
  const fingerprint = fingerprintOf(job);
  return async (run, snapshot, task, signal) => {
    const asked = askWorkers(broker, { job: job.name, fingerprint, run: run.name, due, snapshot, task }, signal);
    const { file, error } = await unlessCancelled(asked, signal).catch((failure: unknown) => {
      throw toRowcastError(failure, 'SOURCE_FAILED', `No worker finished ${task.label}`);
    });
    if (error) throw new RowcastError(error.code, error.message, { cause: error.passing ? undefined : LASTING_CAUSE });
    return file;
  };
}
