import { RowcastError } from '../../core/index.js';
import { cancellable, unlessCancelled } from '../cancellation.js';
import { openSession } from '../database/index.js';
import { isPassing } from '../failures.js';
import type { Job, JobSet, Reporter } from '../jobs/index.js';
import type { ManifestFile } from '../manifest.js';
import { isRunOf, writeInSnapshot } from '../run/index.js';
import { type Store, withStore } from '../store/index.js';
import { fingerprintOf, type TableOrder, type TableReply, tableOrderSchema } from './messages.js';

export interface TableContext {
  set: JobSet;
  reporter: Reporter;
  signal: AbortSignal;
  /** Whether the queue still counts this worker as the one that has the table. */
  isOurs(): Promise<boolean>;
}

async function write(
  job: Job,
  store: Store,
  order: TableOrder,
  context: TableContext,
): Promise<ManifestFile | undefined> {
  async function checkWanted(): Promise<void> {
    if (!(await context.isOurs())) throw new RowcastError('SOURCE_FAILED', 'Another worker has taken over the table.');
    if (await store.isOpen(order.run)) return;
    const message = `The run ${order.run} is not in progress in ${store.locate('')}. All workers need the same destination.`;
    throw new RowcastError('DESTINATION_FAILED', message);
  }

  return cancellable(context.signal, async (signal, cancel) => {
    const beforeFinish = (): Promise<void> => unlessCancelled(checkWanted(), signal);
    await beforeFinish();
    const { close, ...opened } = await openSession(job.database, signal);
    const watch = setInterval(() => checkWanted().catch(cancel), job.lockTimeout / 2);
    try {
      const run = { store, name: order.run, settings: job, beforeFinish };
      const file = await writeInSnapshot(run, opened, order.snapshot, order.task);
      // If the run was given up just as the file arrived, nothing else would ever delete it.
      if (!(await store.isOpen(order.run))) await store.discard(order.run);
      return file;
    } finally {
      clearInterval(watch);
      await close();
    }
  });
}

/** Writes one table of a run whose snapshot another process holds. A failure is a reply, for that process to judge. */
export async function takeTable(data: unknown, context: TableContext): Promise<TableReply> {
  const { set, reporter } = context;
  const order = tableOrderSchema.safeParse(data).data;
  const job = set.jobs.find(({ name }) => name === order?.job);
  if (!order || !job || fingerprintOf(job) !== order.fingerprint || !isRunOf(job.name, order.run)) {
    const message =
      "This worker's job file lacks the job, or has other options for it. The process that started the run writes the table instead.";
    reporter.log('run.warning', { job: order?.job, run: order?.run, table: order?.task.label, message });
    return {};
  }
  try {
    const place = { job: job.name, run: order.run, table: order.task.label };
    reporter.log('table.started', place);
    const file = await withStore(job.out, job.s3, (store) => write(job, store, order, context));
    if (file) reporter.log('table.written', { ...place, rows: file.rows, bytes: file.bytes });
    return { file };
  } catch (error) {
    const { code, message } = reporter.presentable(error);
    return { error: { code, message, passing: isPassing(error) } };
  }
}
